test('widgets', headless,
  args: executable('test-widgets', 'test-widgets.c', dependencies: widgets_dep),
  suite: 'ui',
  kwargs: ui_options + {'env': leak_env},
)
