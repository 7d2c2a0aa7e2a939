runtime_sources += files('anti_lag.cpp', 'damage.cpp', 'engine.cpp', 'engine_streams.cpp', 'event_fences.cpp',
                         'output.cpp', 'rhythm.cpp', 'scheduler.cpp', 'stream.cpp', 'timing_log.cpp')
