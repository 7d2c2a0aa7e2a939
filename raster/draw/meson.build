raster_sources += files('coverage.cpp', 'draw.cpp')
