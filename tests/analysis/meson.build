foreach name, sources : {
  'ownership': ['test-ownership.c', 'random-heap.c'],
  'graph-shapes': ['test-graph-shapes.c'],
  'index': ['test-index.c'],
}
  test(name, executable('test-' + name, sources, dependencies: [analysis_dep, support_dep]),
    suite: 'analysis',
    kwargs: test_options,
  )
endforeach
