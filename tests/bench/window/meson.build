executable('window-stalls', 'window-stalls.c', dependencies: ui_driver_dep)
