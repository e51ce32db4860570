subdir('jvm')
subdir('dotnet')
