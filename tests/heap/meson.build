test('heap', executable('test-heap', 'test-heap.c', dependencies: support_dep),
  suite: 'heap',
  kwargs: test_options,
)
