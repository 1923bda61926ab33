project('gst-plugins-scanline', 'c',
  version: '0.1.0',
  license: 'LGPL-2.1-or-later',
  meson_version: '>= 1.0',
  default_options: ['c_std=gnu11', 'buildtype=release', 'warning_level=2'],
)

cc = meson.get_compiler('c')

float_args = [
  # A fused multiply-add rounds differently, and every CPU level must give the same bits.
  '-ffp-contract=off',
  # These let loops with square roots and comparisons vectorize; they change no result.
  '-fno-math-errno',
  '-fno-trapping-math',
]

add_project_arguments(
  float_args,
  '-fvisibility=hidden',
  '-D_GNU_SOURCE',
  '-Wshadow',
  '-Wmissing-prototypes',
  '-Wvla',
  # Callbacks have the parameters that GLib gives them.
  '-Wno-unused-parameter',
  '-DPACKAGE="@0@"'.format(meson.project_name()),
  '-DVERSION="@0@"'.format(meson.project_version()),
  language: 'c',
)

if get_option('fuzzer')
  add_project_arguments('-fsanitize=fuzzer-no-link', language: 'c')
endif

gst_version = '>= 1.22'
libm = cc.find_library('m', required: false)
glib = dependency('glib-2.0', include_type: 'system')
gio = dependency('gio-2.0', include_type: 'system')
gst_deps = [
  dependency('gstreamer-1.0', version: gst_version, include_type: 'system'),
  dependency('gstreamer-base-1.0', version: gst_version, include_type: 'system'),
  dependency('gstreamer-video-1.0', version: gst_version, include_type: 'system'),
]

headers_dep = declare_dependency(include_directories: 'include')
install_headers('include/scanline/bands.h', 'include/scanline/spottrack.h', subdir: 'scanline')

subdir('src')
subdir('gst')

# There is no library to link: a program needs only the headers, and the plugins when it runs.
import('pkgconfig').generate(
  name: 'gstreamer-scanline-1.0',
  description: 'The names of the messages and metas of the Scanline plugins',
  requires: 'gstreamer-1.0',
  variables: {'pluginsdir': '${prefix}' / plugin_install_dir},
)
meson.override_dependency('gstreamer-scanline-1.0',
  declare_dependency(dependencies: [headers_dep, gst_deps[0]], variables: {'pluginsdir': plugin_dir}),
)

if get_option('examples').disable_auto_if(meson.is_subproject()).allowed()
  subdir('examples')
endif

wants_tests = get_option('tests').disable_auto_if(meson.is_subproject())
subdir('tests', if_found: [
  dependency('check', required: wants_tests),
  dependency('liblo', required: wants_tests),
  cairo,
  libv4l2,
  tbc_libs,
])
