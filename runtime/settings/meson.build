runtime_sources += files('settings.cpp', 'text.cpp')
