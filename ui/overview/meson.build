ui_sources += files('hs-overview-page.c', 'hs-treemap-pane.c')
