raster_sources += files('fixed_state.cpp', 'paint.cpp', 'srgb_block.cpp', 'texel_mapping.cpp')
kernel_sources += files('block_kernels.cpp', 'linear_scaler_kernel.cpp', 'reorient_kernels.cpp', 'resample_kernels.cpp', 'rgb565_kernels.cpp',
                        'row_kernels.cpp', 'strip_kernels.cpp')
