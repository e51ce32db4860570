test('cli',
  executable('test-cli',
    'cli-run.c',
    'test-commands.c',
    'test-insight-commands.c',
    'test-manners.c',
    dependencies: [json_dep, support_dep],
  ),
  depends: heapsizer_cli,
  suite: 'cli',
  kwargs: test_options,
)

pinned_dumps_dependencies = [formats_dep, analysis_dep, support_dep]
pinned_dumps_dep = declare_dependency(
  link_with: static_library('hs-pinned-dumps',
    'pinned-dumps.c', '../formats/hprof/android/hs-android-dump.c',
    dependencies: pinned_dumps_dependencies,
  ),
  dependencies: pinned_dumps_dependencies,
)

test('pinned', find_program('test-pinned.py'),
  args: [
    heapsizer_cli,
    executable('write-pinned-dump', 'write-pinned-dump.c', dependencies: pinned_dumps_dep),
  ],
  suite: 'cli',
  kwargs: test_options + {'protocol': 'exitcode'},
)
