raster_sources += files('blit.cpp', 'transform.cpp')
kernel_sources += files('blit_kernel.cpp', 'filter.cpp', 'mip_filter.cpp', 'packed_filter.cpp', 'sample.cpp',
                        'texel_access.cpp', 'transform_kernels.cpp')
