runtime_sources += files('damage.cpp', 'engine.cpp', 'output.cpp', 'refresh_grid.cpp', 'scheduler.cpp',
                         'swapchain_state.cpp')
runtime_cold_sources += files('anti_lag.cpp', 'engine_swapchains.cpp', 'event_fences.cpp', 'timing_log.cpp')
