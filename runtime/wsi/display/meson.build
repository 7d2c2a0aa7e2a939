runtime_sources += files('display_system.cpp', 'displays.cpp', 'ownership.cpp', 'planes.cpp')
