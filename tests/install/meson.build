# A user's project with Scanline as a subproject. run.sh adds the source and the subproject.
project('user', 'c')

scanline = dependency('gstreamer-scanline-1.0', fallback: 'scanline')

test('swings', executable('swing-table', 'swing-table.c', dependencies: scanline),
  args: '4',
  env: {'GST_PLUGIN_PATH': scanline.get_variable('pluginsdir')},
)
