raster_sources += files('assembler.cpp', 'clipper.cpp', 'draw_geometry.cpp', 'primitive_builder.cpp',
                        'vertex_stage.cpp')
kernel_sources += files('projection_kernel.cpp')
