raster_sources += files('arena.cpp', 'cores.cpp', 'signature.cpp', 'thread.cpp', 'workers.cpp')
