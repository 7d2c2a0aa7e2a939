raster_sources += files('mode.cpp')
