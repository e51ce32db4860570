test_env = environment({
  'G_DEBUG': 'fatal-warnings',
  'G_TEST_BUILDDIR': meson.current_build_dir(),
  'G_TEST_SRCDIR': meson.current_source_dir(),
  'GSETTINGS_BACKEND': 'memory',
  'LC_ALL': 'C.UTF-8',
  'LSAN_OPTIONS': 'print_suppressions=0:suppressions=' + meson.current_source_dir() / 'leaks.supp',
  'XDG_CACHE_HOME': meson.current_build_dir() / 'cache',
})

# For every test () of a GLib test program.
test_options = {'env': test_env, 'protocol': 'tap', 'timeout': 900}

json_dep = dependency('json-glib-1.0', include_type: 'system')

subdir('support')

subdir('base')
subdir('heap')
subdir('layout')
subdir('formats')
subdir('analysis')
subdir('diagram')
subdir('views')
subdir('cli')
subdir('po')
subdir('runtimes')
subdir('fuzz')
subdir('install')
subdir('bench')

if get_option('gui')
  subdir('ui')
  subdir('widgets')
  subdir('bench' / 'window')
endif
