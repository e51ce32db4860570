test('inspector', find_program('../headless'),
  args: executable('test-inspector', 'test-inspector.c', dependencies: [ui_dep, support_dep]),
  depends: compiled_schemas,
  suite: 'ui',
  kwargs: test_options,
)
