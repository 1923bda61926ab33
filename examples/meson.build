executable('swing-table', 'swing-table.c', dependencies: [gst_deps[0], headers_dep])
executable('decode-range', 'decode-range.c', dependencies: gst_deps[0])
executable('band-viewer', 'band-viewer.c', dependencies: [gst_deps, headers_dep])
