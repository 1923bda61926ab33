plugins = {
  'bmp': files('bmp/gstbmpdec.c', 'bmp/gstbmpenc.c'),
  'cvbs': files(
    'cvbs/gstcvbsadvice.c',
    'cvbs/gstcvbsdata.c',
    'cvbs/gstcvbsdec.c',
    'cvbs/gstcvbsenc.c',
    'cvbs/gstcvbsfields.c',
    'cvbs/gstcvbsimpair.c',
    'cvbs/gstcvbsinput.c',
    'cvbs/gstcvbsparse.c',
    'cvbs/gstcvbsraster.c',
    'cvbs/gstcvbsstandard.c',
    'cvbs/gstcvbsstatus.c',
    'cvbs/gstcvbssync.c',
    'cvbs/gstcvbstestsrc.c',
    'cvbs/gstcvbstypefind.c',
    'cvbs/gstframeformat.c',
  ),
  'filters': files(
    'filters/gstdeinterlacecaps.c',
    'filters/gstedgefilter.c',
    'filters/gstfielddeint.c',
    'filters/gstfieldqueue.c',
    'filters/gstpropquant.c',
  ),
}
extra_deps = {'cvbs': []}
if cairo.found()
  plugins += {
    'cvbs': plugins['cvbs'] + files('cvbs/gstcvbsscope.c', 'cvbs/gstcvbsspectrum.c'),
    'display': files(
      'display/gstbandclassify.c',
      'display/gstbandfilter.c',
      'display/gstbandmap.c',
      'display/gstbandmerge.c',
      'display/gstpixelprobe.c',
      'display/gstpseudocolor.c',
    ),
    'track': files(
      'track/gstspotgeometry.c',
      'track/gstspotproperties.c',
      'track/gstspotresults.c',
      'track/gstspotsetup.c',
      'track/gstspottrack.c',
      'track/gstspotwarnings.c',
    ),
  }
  extra_deps += {
    'cvbs': [
      declare_dependency(compile_args: '-DHAVE_CAIRO', dependencies: drawing_dep),
      dependency('gstreamer-fft-1.0', version: gst_version, include_type: 'system'),
    ],
    'display': [drawing_dep, headers_dep],
    'track': [drawing_dep, headers_dep],
  }
endif
if has_tbc
  plugins += {'cvbs': plugins['cvbs'] + files('cvbs/gsttbcsink.c', 'cvbs/gsttbcsrc.c')}
  extra_deps += {
    'cvbs': extra_deps['cvbs'] + declare_dependency(compile_args: '-DHAVE_TBC', dependencies: tbc_dep),
  }
endif
if libv4l2.found()
  plugins += {
    'capture': files(
      'capture/gstanalogconnection.c',
      'capture/gstanalogdevices.c',
      'capture/gstanalogformat.c',
      'capture/gstanalogframes.c',
      'capture/gstanalogproperties.c',
      'capture/gstanalogsrc.c',
    ),
  }
  extra_deps += {'capture': v4l2_dep}
endif

common_sources = files(
  'common/gstcaptureparse.c',
  'common/gstcvbscaps.c',
  'common/gstinputfiles.c',
  'common/gstscanlinebus.c',
  'common/gstscanlinepads.c',
  'common/gstscanlineplugin.c',
  'common/gstscanlinepool.c',
  'common/gstscanlineprops.c',
  'common/gstscanlineseek.c',
  'common/gstscanlinevideo.c',
  'common/gstseekmargins.c',
  'common/gststreamtransform.c',
)

common_lib = static_library('scanline-common', common_sources, dependencies: [core_dep, gst_deps])

plugin_install_dir = get_option('libdir') / 'gstreamer-1.0'
plugin_libs = []
foreach name, sources : plugins
  plugin_libs += shared_library('gstscanline' + name, name / 'plugin.c', sources,
    link_with: common_lib,
    dependencies: [core_dep, gst_deps, extra_deps.get(name, [])],
    install: true,
    install_dir: plugin_install_dir,
  )
endforeach

plugin_dir = meson.current_build_dir()
meson.add_devenv({'GST_PLUGIN_PATH': plugin_dir}, method: 'prepend')
