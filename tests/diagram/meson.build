test('diagram',
  executable('test-diagram',
    files('hs-scene-checks.c', 'hs-test-layouts.c', 'test-diagram.c', 'test-export.c', 'test-main.c'),
    dependencies: [diagram_dep, support_dep],
  ),
  suite: 'diagram',
  kwargs: test_options,
)
