runtime_sources += files('rhythm.cpp', 'scheduler.cpp', 'trace.cpp')
