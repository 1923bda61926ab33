kernel_sources = files(
  'bands/band-kernels.c',
  'bands/class-kernels.c',
  'bmp/bmp-kernels.c',
  'composite/comb-kernels.c',
  'composite/framecomb-kernels.c',
  'composite/pixel-kernels.c',
  'composite/sample-kernels.c',
  'deinterlace/compensate-kernels.c',
  'deinterlace/deinterlace-kernels.c',
  'display/display-kernels.c',
  'filter/edge-kernels.c',
  'flow/flow-kernels.c',
  'image/image-kernels.c',
  'quantize/quantize-kernels.c',
  'resample/resample-kernels.c',
  'track/track-kernels.c',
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
  'composite/burst.c',
  'composite/cadence.c',
  'composite/decoder.c',
  'composite/demod.c',
  'composite/dropouts.c',
  'composite/encoder.c',
  'composite/field.c',
  'composite/framecomb.c',
  'composite/gain.c',
  'composite/hsync.c',
  'composite/identify.c',
  'composite/impairer.c',
  'composite/linefit.c',
  'composite/pattern.c',
  'composite/picture.c',
  'composite/probe.c',
  'composite/receiver.c',
  'composite/samples.c',
  'composite/separator.c',
  'composite/standard.c',
  'composite/stored.c',
  'composite/study.c',
  'composite/subcarrier.c',
  'composite/syncsearch.c',
  'composite/timebase.c',
  'composite/vbi.c',
  'composite/videosource.c',
  'composite/vsync.c',
  'cpu/cpu.c',
  'cpu/slices.c',
  'deinterlace/compensate.c',
  'deinterlace/deinterlace.c',
  'deinterlace/fieldorder.c',
  'display/colourmap.c',
  'display/palette.c',
  'display/palettefile.c',
  'file/file.c',
  'file/output.c',
  'filter/edge.c',
  'filter/masks.c',
  'flow/flow.c',
  'flow/pyramid.c',
  'image/image.c',
  'image/turn.c',
  'measure/behaviour.c',
  'measure/calibration.c',
  'measure/ledger.c',
  'measure/motion.c',
  'measure/osc.c',
  'measure/position.c',
  'measure/report.c',
  'measure/summary.c',
  'measure/swings.c',
  'measure/tables.c',
  'measure/timeline.c',
  'measure/trace.c',
  'measure/zonefile.c',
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
  'track/activity.c',
  'track/appearance.c',
  'track/arenamap.c',
  'track/assignment.c',
  'track/backlog.c',
  'track/blob-background.c',
  'track/blob-measure.c',
  'track/blob-split.c',
  'track/blob-uncover.c',
  'track/blob.c',
  'track/body-follower.c',
  'track/body-identity.c',
  'track/body-match.c',
  'track/body-track.c',
  'track/body-tracker.c',
  'track/grid.c',
  'track/history.c',
  'track/opening.c',
  'track/patch.c',
  'track/peak.c',
  'track/pool.c',
  'track/quantile.c',
  'track/scene.c',
  'track/shelter.c',
  'track/spot-follower.c',
  'track/spot-tracker.c',
  'track/stage.c',
  'track/target.c',
  'track/track.c',
  'track/tracker.c',
  'track/zone.c',
)

drawing_sources = files(
  'draw/canvas.c',
  'draw/legend.c',
  'draw/overlay.c',
  'draw/pen.c',
  'draw/picturefile.c',
  'draw/plot.c',
  'draw/readout.c',
  'draw/scope-panel.c',
  'draw/scope-spectrum.c',
  'draw/scope-vector.c',
  'draw/scope-waveform.c',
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
