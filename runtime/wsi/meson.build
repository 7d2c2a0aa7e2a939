runtime_sources += files('canvas.cpp', 'display_events.cpp', 'formats.cpp', 'placement.cpp', 'present_call.cpp',
                         'present_timing.cpp', 'presenter.cpp', 'scanout.cpp',
                         'surface.cpp', 'surface_queries.cpp', 'swapchain.cpp', 'swapchain_commands.cpp',
                         'swapchain_images.cpp', 'swapchain_present.cpp')

install_headers('../include/vitrine/vulkan_extensions.h', subdir: 'vitrine')
