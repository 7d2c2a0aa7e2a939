runtime_sources += files('displays.cpp', 'ownership.cpp', 'planes.cpp')
