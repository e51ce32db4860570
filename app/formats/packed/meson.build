formats_sources += files(
  'hs-archive.c',
  'hs-gzip.c',
  'hs-packing.c',
  'hs-spool.c',
  'hs-stream.c',
  'hs-unpack.c',
)
