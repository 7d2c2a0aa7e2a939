subdir('spirv')
subdir('edid')
