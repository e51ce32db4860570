analysis_sources += files(
  'hs-accumulation.c',
  'hs-class-suspects.c',
  'hs-marked-suspects.c',
  'hs-survivors.c',
  'hs-suspect-names.c',
  'hs-suspect-words.c',
  'hs-suspects.c',
  'hs-weights.c',
)
