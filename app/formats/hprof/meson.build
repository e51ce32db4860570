subdir('android')
subdir('hotspot')
subdir('java')
