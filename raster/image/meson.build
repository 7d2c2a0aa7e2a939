raster_sources += files('etc2.cpp', 'format.cpp', 'layout.cpp', 'srgb.cpp', 'surface_ops.cpp', 'transfer.cpp',
                        'transform.cpp')
kernel_sources += files('codec.cpp', 'filter.cpp', 'mip_filter.cpp', 'quick_filter.cpp', 'sample.cpp',
                        'texel_access.cpp', 'transfer_kernels.cpp', 'transform_kernels.cpp')
