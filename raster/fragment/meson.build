raster_sources += files(get_option('row_shading') ? 'row_shader.cpp' : 'row_shader_absent.cpp')
kernel_sources += files('batch_input.cpp', 'batch_output.cpp', 'depth_stencil.cpp', 'row_kernels.cpp',
                        'row_output_bytes.cpp', 'row_output_floats.cpp', 'write_bytes.cpp', 'write_floats.cpp')
