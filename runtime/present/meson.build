runtime_sources += files('damage.cpp')
runtime_cold_sources += files('anti_lag.cpp', 'engine.cpp', 'engine_swapchains.cpp', 'event_fences.cpp', 'output.cpp',
                              'refresh_grid.cpp', 'scheduler.cpp', 'swapchain_state.cpp', 'timing_log.cpp')
