layout_sources += files('hs-android-placement.c')
