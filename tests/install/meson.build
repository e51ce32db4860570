# The slower tests of installing are in ./run, which builds a clone of its own.
test('manual and completion', find_program('check-help'),
  args: [heapsizer_cli, cli_manual],
  suite: 'install',
  kwargs: test_options,
)

if get_option('gui')
  test('desktop files', find_program('check-desktop-files'),
    args: [desktop_file, metainfo_file, mime_file],
    suite: 'install',
    kwargs: test_options,
  )
endif
