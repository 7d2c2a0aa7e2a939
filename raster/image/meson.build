raster_sources += files('format.cpp', 'layout.cpp', 'srgb.cpp')
