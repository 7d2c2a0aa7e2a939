raster_sources += files('blit.cpp', 'row_sampler.cpp', 'transform.cpp')
kernel_sources += files('blit_kernel.cpp', 'filter.cpp', 'mip_filter.cpp', 'packed_filter.cpp', 'row_sampler_kernels.cpp',
                        'sample.cpp', 'texel_access.cpp', 'transform_kernels.cpp', 'yuv_kernels.cpp')
