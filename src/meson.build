kernel_sources = files(
  'bands/band-kernels.c',
  'bands/class-kernels.c',
  'bmp/bmp-kernels.c',
  'composite/decoder/comb-kernels.c',
  'composite/decoder/framecomb-kernels.c',
  'composite/decoder/pixel-kernels.c',
  'composite/signal/sample-kernels.c',
  'deinterlace/compensate-kernels.c',
  'deinterlace/deinterlace-kernels.c',
  'edges/edge-kernels.c',
  'flow/flow-kernels.c',
  'image/image-kernels.c',
  'palettes/palette-kernels.c',
  'quantize/quantize-kernels.c',
  'resample/resample-kernels.c',
  'track/scene/track-kernels.c',
)

core_sources = files(
  'bands/bands.c',
  'bands/classes.c',
  'bands/classfile.c',
  'bands/histogram.c',
  'bands/screen.c',
  'bands/tablefile.c',
  'bands/transfer.c',
  'bmp/header.c',
  'bmp/read.c',
  'bmp/rle.c',
  'bmp/write.c',
  'composite/decoder/analysis.c',
  'composite/decoder/chroma-qam.c',
  'composite/decoder/chroma-secam.c',
  'composite/decoder/decoder.c',
  'composite/decoder/demod.c',
  'composite/decoder/framecomb.c',
  'composite/decoder/picture.c',
  'composite/decoder/separator.c',
  'composite/decoder/subcarrier.c',
  'composite/encoder/cadence.c',
  'composite/encoder/encoder.c',
  'composite/encoder/impairer.c',
  'composite/encoder/pattern.c',
  'composite/encoder/videosource.c',
  'composite/receiver/agc.c',
  'composite/receiver/dropouts.c',
  'composite/receiver/hsync.c',
  'composite/receiver/identify.c',
  'composite/receiver/linefit.c',
  'composite/receiver/probe.c',
  'composite/receiver/receiver.c',
  'composite/receiver/syncsearch.c',
  'composite/receiver/timebase.c',
  'composite/receiver/vsync.c',
  'composite/signal/burst.c',
  'composite/signal/field.c',
  'composite/signal/samples.c',
  'composite/signal/standard.c',
  'composite/signal/stored.c',
  'composite/signal/vbi.c',
  'cpu/cpu.c',
  'cpu/slices.c',
  'deinterlace/compensate.c',
  'deinterlace/deinterlace.c',
  'deinterlace/fieldorder.c',
  'edges/edge.c',
  'edges/masks.c',
  'file/file.c',
  'file/output.c',
  'flow/flow.c',
  'flow/pyramid.c',
  'image/image.c',
  'image/turn.c',
  'palettes/colourmap.c',
  'palettes/palette.c',
  'palettes/palettefile.c',
  'quantize/converter.c',
  'quantize/quantizer.c',
  'resample/lowpass.c',
  'resample/polyphase.c',
  'resample/rowscaler.c',
  'scope/meter.c',
  'scope/phosphor.c',
  'scope/record.c',
  'scope/response.c',
  'scope/vectors.c',
  'tbc/names.c',
  'text/cells.c',
  'text/csv.c',
  'text/keyfile.c',
  'text/textfile.c',
  'track/assignment.c',
  'track/backlog.c',
  'track/blob/blob-background.c',
  'track/blob/blob-measure.c',
  'track/blob/blob-split.c',
  'track/blob/blob-uncover.c',
  'track/blob/blob.c',
  'track/blob/opening.c',
  'track/body/activity.c',
  'track/body/appearance.c',
  'track/body/body-follower.c',
  'track/body/body-identity.c',
  'track/body/body-match.c',
  'track/body/body-track.c',
  'track/body/body-tracker.c',
  'track/history.c',
  'track/measure/behaviour.c',
  'track/measure/calibration.c',
  'track/measure/ledger.c',
  'track/measure/motion.c',
  'track/measure/osc.c',
  'track/measure/position.c',
  'track/measure/report.c',
  'track/measure/summary.c',
  'track/measure/swings.c',
  'track/measure/tables.c',
  'track/measure/timeline.c',
  'track/measure/trace.c',
  'track/measure/zonefile.c',
  'track/pool.c',
  'track/quantile.c',
  'track/scene/arenamap.c',
  'track/scene/grid.c',
  'track/scene/patch.c',
  'track/scene/scene.c',
  'track/shelter.c',
  'track/spot/peak.c',
  'track/spot/spot-follower.c',
  'track/spot/spot-tracker.c',
  'track/stage.c',
  'track/target.c',
  'track/track.c',
  'track/tracker.c',
  'track/zone.c',
)

drawing_sources = files(
  'draw/bands/readout.c',
  'draw/canvas.c',
  'draw/palettes/legend.c',
  'draw/scope/panel.c',
  'draw/scope/spectrum.c',
  'draw/scope/vector.c',
  'draw/scope/waveform.c',
  'draw/track/overlay.c',
  'draw/track/pen.c',
  'draw/track/picturefile.c',
  'draw/track/plot.c',
)

# cpu/cpu.c checks for the same features.
cpu_levels = {'baseline': []}
if host_machine.cpu_family() == 'x86_64'
  cpu_levels += {
    'avx2': ['-mavx2'],
    'avx512': ['-mavx512f', '-mavx512bw', '-mavx512dq', '-mavx512vl'],
  }
endif

# Kernels see only finite floats. Saying so turns a clamp into two instructions.
kernel_args = ['-ffinite-math-only', '-fno-signed-zeros']

# Counting their branches would only slow the fuzzer.
if get_option('fuzzer')
  kernel_args += '-fno-sanitize=fuzzer-no-link'
endif

# ASan already catches what these checks would, and they slow the kernels by half.
if get_option('b_sanitize') == 'address,undefined'
  kernel_args += '-fno-sanitize=null,pointer-overflow,object-size'
endif

# A subproject gets its parent's level, and Meson's default is none, which is too slow for video.
optimized = meson.is_subproject() and get_option('optimization') == '0' ? ['optimization=3'] : []

kernel_libs = []
foreach level, flags : cpu_levels
  kernel_libs += static_library('kernels-' + level, kernel_sources,
    c_args: flags + kernel_args + ['-DSL_CPU_SUFFIX=_' + level],
    dependencies: glib,
    # Distributions build with -O2, where GCC leaves most of these loops scalar.
    override_options: get_option('optimization') == '2' ? ['optimization=3'] : optimized,
  )
endforeach

core_dep = declare_dependency(
  link_with: static_library('scanline-core', core_sources,
    link_whole: kernel_libs,
    dependencies: [glib, gio, libm],
    override_options: optimized,
  ),
  include_directories: '.',
  dependencies: [glib, gio, libm],
)

# Apart from the core, so that only the plugins that draw need Cairo.
cairo = dependency('cairo', required: get_option('cairo'), include_type: 'system')
if cairo.found()
  drawing_dep = declare_dependency(
    link_with: static_library('scanline-drawing', drawing_sources,
      dependencies: [core_dep, cairo],
    ),
    dependencies: cairo,
  )
endif

libv4l2 = dependency('libv4l2', required: get_option('v4l2'), include_type: 'system')
if libv4l2.found()
  v4l2_dep = declare_dependency(
    link_with: static_library('scanline-v4l2', 'v4l2/device.c', 'v4l2/stream.c',
      dependencies: [core_dep, libv4l2],
    ),
  )
endif

tbc_libs = [
  dependency('sqlite3', required: get_option('tbc'), include_type: 'system'),
  dependency('yajl', required: get_option('tbc'), include_type: 'system'),
]
has_tbc = tbc_libs[0].found() and tbc_libs[1].found()
if has_tbc
  tbc_dep = declare_dependency(
    link_with: static_library('scanline-tbc', 'tbc/conceal.c', 'tbc/layout.c', 'tbc/reader.c',
      'tbc/sidecar.c', 'tbc/sidecar-db.c', 'tbc/sidecar-json.c', 'tbc/writer.c',
      dependencies: [core_dep, tbc_libs],
    ),
    dependencies: tbc_libs,
  )
endif
