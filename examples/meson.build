executable('swing-table', 'swing-table.c', dependencies: [gst_deps[0], headers_dep])
executable('decode-range', 'decode-range.c', dependencies: gst_deps[0])
