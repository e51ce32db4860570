cli_sources = files(
  'hs-cli.c',
  'hs-command.c',
  'hs-commands.c',
  'hs-console.c',
  'hs-help.c',
  'hs-request.c',
  'main.c',
)

heapsizer_cli = executable('heapsizer-cli', cli_sources, dependencies: export_dep, install: true)
