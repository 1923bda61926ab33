gst_app = dependency('gstreamer-app-1.0', version: gst_version, include_type: 'system')

foreach name : ['band-viewer', 'decode-range', 'push-samples', 'swing-table']
  executable(name, name + '.c', dependencies: [gst_deps, gst_app, headers_dep])
endforeach
