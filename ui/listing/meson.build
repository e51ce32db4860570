ui_sources += files(
  'hs-link-list.c',
  'hs-listing-contents.c',
  'hs-listing-holders.c',
  'hs-listing-merged.c',
  'hs-listing-view.c',
  'hs-listing.c',
  'hs-subject.c',
)
