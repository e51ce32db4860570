ui_sources += files('hs-treemap-pane.c')
