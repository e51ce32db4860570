# The slower tests of installing are in ./run, which builds a clone of its own.
test('manual and completion', find_program('check-help'),
  args: [heapsizer_cli, cli_manual],
  suite: 'install',
  kwargs: test_options,
)

if get_option('gui')
  test('manual and completion of the window', find_program('check-help'),
    args: [heapsizer, files('../../data/man/heapsizer.1')],
    suite: 'install',
    kwargs: test_options,
  )

  test('desktop files', find_program('check-desktop-files'),
    args: [desktop_file, metainfo_file, mime_file],
    suite: 'install',
    kwargs: test_options,
  )
endif
