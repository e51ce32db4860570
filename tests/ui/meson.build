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
ui_options = test_options + {'env': ui_env, 'depends': compiled_schemas, 'timeout': 600}

test_window = executable('test-window',
  'test-journey.c',
  'test-loading.c',
  'test-pages.c',
  'test-tables.c',
  'test-window.c',
  dependencies: [ui_driver_dep, support_dep],
)
test('window', headless, args: test_window, suite: 'ui', kwargs: ui_options)

# pyatspi comes with the system's Python, not with one that may be earlier on the PATH.
test('access', headless,
  args: [find_program('/usr/bin/python3', 'python3').full_path(), files('test-access.py'), heapsizer],
  suite: 'ui',
  kwargs: ui_options + {'protocol': 'exitcode'},
)
