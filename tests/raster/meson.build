subdir('image')
subdir('output')
subdir('shader')
