test('whole-value',
  executable('test-whole-value', 'test-whole-value.c', dependencies: [views_dep, support_dep]),
  suite: 'views',
  kwargs: test_options,
)
