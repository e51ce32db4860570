test('hprof',
  executable('test-hprof',
    'hprof-fixture.c',
    'test-hprof-damage.c',
    'test-hprof-odd.c',
    'test-hprof-omissions.c',
    'test-hprof-reading.c',
    'test-hprof-scale.c',
    'test-hprof-threads.c',
    'test-hprof.c',
    dependencies: [formats_dep, analysis_dep, support_dep],
  ),
  suite: 'formats',
  kwargs: test_options,
)
subdir('hotspot')
subdir('android')
