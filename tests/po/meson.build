test('German', find_program('check-german'),
  args: [heapsizer_cli, files('../../data/sample.hprof')],
  depends: translations,
  suite: 'po',
  kwargs: test_options,
)
