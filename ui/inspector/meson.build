ui_sources += files('hs-freed-bar.c', 'hs-inspector-tabs.c', 'hs-inspector.c')
