runtime_cold_sources += files('displays.cpp', 'own_functions.cpp', 'ownership.cpp', 'planes.cpp')
