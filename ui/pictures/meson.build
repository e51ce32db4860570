ui_sources += files('hs-picture.c')
