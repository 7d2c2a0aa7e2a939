raster_sources += files('coverage.cpp', 'draw.cpp', 'pixel_mask.cpp', 'slow_path.cpp')
