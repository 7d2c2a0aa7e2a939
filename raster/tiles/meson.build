raster_sources += files('bins.cpp', 'image_contents.cpp', 'tile_choice.cpp', 'tile_painter.cpp', 'tile_plan.cpp',
                        'workers.cpp')
