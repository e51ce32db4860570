test('opening',
  executable('test-opening',
    'opening.c', 'packer.c', 'test-faults.c', 'test-limits.c', 'test-packed.c', 'test-refusals.c',
    'test-sources.c',
    dependencies: [formats_dep, analysis_dep, support_dep],
  ),
  suite: 'opening',
  kwargs: test_options,
)
