gst_check = dependency('gstreamer-check-1.0', version: gst_version, include_type: 'system')
check = dependency('check', include_type: 'system')
liblo = dependency('liblo', include_type: 'system')

# Always compiled, so that the linters see them.
tsan_locks = static_library('tsan-locks', 'support/tsan.c', dependencies: glib)
lsan_start = static_library('lsan-start', 'support/lsan.c')
sanitizer_support = {'thread': tsan_locks, 'address': lsan_start, 'address,undefined': lsan_start}

support = declare_dependency(
  link_whole: sanitizer_support.get(get_option('b_sanitize'), []),
  link_with: static_library('test-support', 'support/bars.c', 'support/decoding.c',
    'support/faults.c', 'support/signals.c', 'support/texture.c',
    dependencies: [core_dep, check],
  ),
  include_directories: '.',
  dependencies: core_dep,
)
gst_support = declare_dependency(
  link_with: static_library('test-support-gst', 'support/pipeline.c', 'support/video.c',
    'support/arena.c', 'support/meddler.c',
    dependencies: [support, gst_deps, gst_check],
  ),
  dependencies: [support, gst_deps, gst_check, headers_dep],
)

test_env = {
  'CK_DEFAULT_TIMEOUT': '240',
  'CK_TAP_LOG_FILE_NAME': '-',
  'CK_VERBOSITY': 'silent',
  'G_DEBUG': 'fatal-criticals',
  'G_SLICE': 'always-malloc',
  'GST_PLUGIN_PATH': plugin_dir,
  'GST_REGISTRY': meson.current_build_dir() / 'registry.bin',
  # Sanitized plugins cannot load into the system's scanner.
  'GST_REGISTRY_FORK': 'no',
  'LSAN_OPTIONS': 'print_suppressions=0:suppressions=' + meson.current_source_dir() / 'lsan.supp',
  'TSAN_OPTIONS': 'halt_on_error=1:ignore_noninstrumented_modules=1:detect_deadlocks=0:die_after_fork=0',
  'UBSAN_OPTIONS': 'halt_on_error=1:print_stacktrace=1',
}

test('registry', executable('registry', 'support/registry.c', dependencies: [support, gst_deps]),
  env: test_env,
  depends: plugin_libs,
  is_parallel: false,
  priority: 2,
  timeout: 900,
)

suites = {
  'core': [
    'assignment', 'cadence', 'cpu', 'csv', 'decoder', 'encoder', 'faults', 'flow', 'framecomb',
    'histogram', 'measure', 'palettefile', 'probe', 'resample', 'slices', 'standards', 'timeline',
    'zones',
  ],
  'elements': [
    'bandclassify', 'bandmap', 'bandmerge', 'bmpdec', 'bmpenc', 'citizens', 'cvbsdec',
    'cvbsdec-standards', 'cvbsenc', 'cvbsimpair', 'cvbsparse', 'cvbsscope', 'cvbstestsrc',
    'edgefilter', 'fielddeint', 'lifecycle', 'propquant', 'pseudocolor', 'spottrack-finding',
    'spottrack-identity', 'spottrack-results', 'spottrack-study', 'spottrack-trials', 'tbc',
  ],
  'pipelines': ['captures', 'hacktv', 'seeks', 'vertical-interval'],
}

# These start first, so that no core waits for one of them at the end.
slow_tests = ['captures', 'decoder', 'faults', 'framecomb', 'hacktv', 'lifecycle', 'probe', 'standards']

# GLib drops its table of quarks for every 2048 more. lsan.c covers the first table, and only the slow
# unwinder lets lsan.supp match a later one, which shows as a leak of 32768 bytes or more.
many_quarks = ['spottrack-trials']
slow_unwinder = {'ASAN_OPTIONS': 'fast_unwind_on_malloc=0:malloc_context_size=8'}

foreach suite, names : suites
  foreach name : names
    test(name,
      executable(suite + '-' + name, suite / name + '.c',
        dependencies: suite == 'core' ? [support, check] : [gst_support, liblo, tbc_libs],
      ),
      suite: suite,
      protocol: 'tap',
      env: test_env + (name in many_quarks ? slow_unwinder : {}),
      depends: plugin_libs,
      priority: name in slow_tests ? 1 : 0,
      timeout: 900,
    )
  endforeach
endforeach

kernel_cases = files('kernels/composite.c', 'kernels/main.c', 'kernels/motion.c', 'kernels/picture.c')
kernel_test = executable('kernels-test', kernel_cases, dependencies: core_dep)
test('kernels', kernel_test, suite: 'kernels', protocol: 'tap', env: test_env, timeout: 900)
benchmark('kernels', kernel_test, args: '--bench', timeout: 900, verbose: true)

# gst-launch-1.0 cannot load sanitized plugins.
if get_option('b_sanitize') == 'none'
  test('command-line', find_program('pipelines/command-line.sh'),
    suite: 'pipelines',
    protocol: 'tap',
    env: test_env + {'SCANLINE_BUILD': meson.project_build_root()},
    depends: plugin_libs,
    priority: 1,
    timeout: 900,
  )
  if host_machine.cpu_family() == 'x86_64'
    test('aarch64', find_program('kernels/aarch64.sh'),
      args: [
        kernel_test, float_args, kernel_args, '-I' + meson.current_source_dir(),
        '-I' + meson.project_source_root() / 'src', kernel_cases, kernel_sources,
        files('../src/cpu/cpu.c', '../src/edges/masks.c'),
      ],
      suite: 'kernels',
      protocol: 'tap',
      timeout: 900,
    )
  endif
endif

test('analogsrc', find_program('vm/run.sh'),
  args: [
    executable('vm-analogsrc', 'vm/analogsrc.c', 'vm/grabber.c',
      dependencies: [gst_support, v4l2_dep],
    ),
  ],
  suite: 'vm',
  protocol: 'tap',
  env: test_env,
  depends: plugin_libs,
  # The guest needs both cores to keep up with its driver.
  is_parallel: false,
  priority: -1,
  timeout: 1500,
)

foreach name : ['elements', 'tracking']
  benchmark(name,
    executable('bench-' + name, 'bench' / name + '.c', dependencies: gst_support),
    env: test_env,
    depends: plugin_libs,
    timeout: 900,
    verbose: true,
  )
endforeach

benchmark('limits',
  executable('bench-limits', 'bench/limits.c', dependencies: [support, check, cairo]),
  timeout: 900,
  verbose: true,
)

foreach name : ['comb', 'deinterlace']
  executable('fit-' + name, 'fit' / name + '.c', 'fit/fit.c', dependencies: gst_support)
endforeach

# Always compiled, so that the linters see it.
fuzz_targets = static_library('fuzz-targets', 'fuzz/files.c', 'fuzz/main.c', 'fuzz/samples.c',
  dependencies: [support, tbc_dep],
)
if get_option('fuzzer')
  executable('fuzzer', link_whole: fuzz_targets, link_args: '-fsanitize=fuzzer')
endif
