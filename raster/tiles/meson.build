raster_sources += files('bins.cpp', 'depth_stencil_tile.cpp', 'multisample_tile.cpp', 'pass_images.cpp',
                        'primitive_painter.cpp', 'tile_choice.cpp', 'tile_painter.cpp', 'tile_plan.cpp')
