runtime_sources += files('scanout_image.cpp')
runtime_cold_sources += files(
  'display_events.cpp', 'formats.cpp', 'low_latency.cpp', 'present_call.cpp',
  'present_timing.cpp', 'presenter.cpp', 'scanout.cpp', 'scanout_plan.cpp',
  'surface.cpp', 'surface_queries.cpp', 'swapchain.cpp', 'swapchain_commands.cpp', 'swapchain_images.cpp',
  'swapchain_present.cpp')
