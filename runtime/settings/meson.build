runtime_cold_sources += files('settings.cpp', 'text.cpp')
