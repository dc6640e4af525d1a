subdir('gismo')
