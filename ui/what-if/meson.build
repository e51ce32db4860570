ui_sources += files(
  'hs-what-if-window.c',
)
