# Each folder is a library that links only to folders above it.
subdir('base')
subdir('heap')
subdir('layout')
subdir('formats')
subdir('analysis')
subdir('diagram')
subdir('views')
subdir('cli')
