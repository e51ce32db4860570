headless = find_program('headless')

ui_driver_dep = declare_dependency(
  link_with: static_library('hs-ui-driver', 'hs-ui-driver.c',
    dependencies: [ui_dep.partial_dependency(compile_args: true, includes: true), ui_dependencies],
  ),
  include_directories: include_directories('.'),
  dependencies: ui_dep,
)

ui_env = test_env
ui_env.set('HEAPSIZER_INDEX_FROM', '0')
ui_env.set('XDG_CACHE_HOME', '')
ui_options = test_options + {'depends': compiled_schemas, 'timeout': 600}

# GLib has no frame pointers, so only the slow unwinder can tell whose leak a g_malloc () is.
leak_env = ui_env
leak_env.set('ASAN_OPTIONS', 'fast_unwind_on_malloc=0:malloc_context_size=10')

# GTK's own file chooser leaks, and the test of access ends the program with a signal.
leaky_env = ui_env
leaky_env.set('ASAN_OPTIONS', 'detect_leaks=0')

test_window = executable('test-window',
  'test-chains.c',
  'test-inspector.c',
  'test-journey.c',
  'test-loading.c',
  'test-pages.c',
  'test-pinned.c',
  'test-tables.c',
  'test-window.c',
  dependencies: [ui_driver_dep, pinned_dumps_dep],
)
foreach group : ['chooser', 'loading', 'tables', 'pages', 'inspector', 'pinned-tables']
  test(group, headless,
    args: [test_window, '-p', '/' + group],
    suite: 'ui',
    kwargs: ui_options + {'env': group in ['chooser', 'pinned-tables'] ? leaky_env : leak_env},
  )
endforeach

# pyatspi comes with the system's Python, not with one that may be earlier on the PATH.
test('access', headless,
  args: [find_program('/usr/bin/python3', 'python3').full_path(), files('test-access.py'), heapsizer],
  suite: 'ui',
  kwargs: ui_options + {'env': leaky_env, 'protocol': 'exitcode'},
)
