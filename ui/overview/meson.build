ui_sources += files('hs-overview-page.c', 'hs-suspect-list.c', 'hs-treemap-pane.c')
