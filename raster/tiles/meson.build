raster_sources += files('bins.cpp', 'tile_choice.cpp', 'tile_painter.cpp', 'tile_plan.cpp')
