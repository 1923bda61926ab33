gst_app = dependency('gstreamer-app-1.0', version: gst_version, include_type: 'system')

examples = []
foreach name : ['band-viewer', 'decode-range', 'push-samples', 'swing-table']
  examples += executable(name, name + '.c', dependencies: [gst_deps, gst_app, headers_dep])
endforeach

# What demo.sh needs, without the tests.
alias_target('demo', plugin_libs, examples)
