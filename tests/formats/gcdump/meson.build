test('gcdump',
  executable('test-gcdump', 'test-gcdump.c', dependencies: [formats_dep, support_dep]),
  suite: 'gcdump',
  kwargs: test_options,
)

test('real gcdump', find_program('test-real-gcdump.py'),
  args: [heapsizer_cli, meson.current_build_dir() / 'tools'],
  suite: 'gcdump',
  env: test_env,
  timeout: 600,
)
