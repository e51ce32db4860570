ui_sources += files(
  'hs-link-list.c',
  'hs-paged-list.c',
  'hs-selection-actions.c',
)
