raster_sources += files('draw.cpp', 'fixed_state.cpp', 'paint.cpp', 'srgb_block.cpp', 'texel_mapping.cpp')
kernel_sources += files('batch_input.cpp', 'batch_output.cpp', 'block_kernels.cpp', 'level_kernel.cpp',
                        'rgb565_kernels.cpp', 'row_kernels.cpp', 'strip_kernels.cpp')
