foreach name, sources : {
  'ownership': ['test-ownership.c', 'random-heap.c'],
  'graph-shapes': ['test-graph-shapes.c'],
  'spelling': ['test-spelling.c'],
  'paths': ['test-paths.c'],
  'index': ['test-index.c'],
}
  test(name,
    executable('test-' + name, sources, dependencies: [analysis_dep, formats_dep, support_dep]),
    suite: 'analysis',
    kwargs: test_options,
  )
endforeach

test('insights',
  executable('test-insights',
    'random-heap.c',
    'test-insights-comparison.c',
    'test-insights-holders.c',
    'test-insights-reading.c',
    'test-insights-suspects.c',
    'test-insights-waste.c',
    'test-insights.c',
    dependencies: [analysis_dep, formats_dep, support_dep],
  ),
  suite: 'analysis',
  kwargs: test_options,
)

test('true-edges',
  executable('test-true-edges',
    'random-heap.c',
    'random-java.c',
    'test-true-edges.c',
    'true-edges-merged.c',
    'true-edges-single.c',
    dependencies: [analysis_dep, formats_dep, support_dep],
  ),
  suite: 'analysis',
  kwargs: test_options,
)
