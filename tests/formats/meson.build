subdir('hprof')
subdir('clr')
subdir('gcdump')
subdir('opening')
