raster_sources += files('changed_areas.cpp', 'contents.cpp', 'etc2.cpp', 'format.cpp', 'layout.cpp', 'pixmap_ops.cpp',
                        'srgb.cpp', 'transfer.cpp')
cold_sources += files('ycbcr.cpp')
kernel_sources += files('codec.cpp', 'transfer_kernels.cpp')
