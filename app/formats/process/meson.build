formats_sources += files(
  'hs-elf-core.c',
  'hs-memory.c',
  'hs-process.c',
)
