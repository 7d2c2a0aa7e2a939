subdir('settings')
subdir('wsi')
subdir('wsi/display')
subdir('present')
