test('gcdump',
  executable('test-gcdump', 'test-gcdump.c', dependencies: [formats_dep, support_dep]),
  suite: 'gcdump',
  kwargs: test_options,
)
