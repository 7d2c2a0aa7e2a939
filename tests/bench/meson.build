subdir('present')
subdir('scenes')
