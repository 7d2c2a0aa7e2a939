kernel_sources += files('blend.cpp', 'depth_stencil.cpp', 'quick_blend.cpp')
