ui_sources += files('hs-prediction.c', 'hs-what-if-window.c')
