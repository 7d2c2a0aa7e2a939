raster_sources += files('arena.cpp', 'cores.cpp', 'signature.cpp', 'standard_assertions.cpp', 'thread.cpp', 'workers.cpp')
