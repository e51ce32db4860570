test('clr',
  executable('test-clr', 'test-clr.c', dependencies: [formats_dep, analysis_dep, support_dep]),
  suite: 'clr',
  kwargs: test_options,
)
