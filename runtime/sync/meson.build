runtime_sources += files(
  'event.cpp',
  'fence.cpp',
  'semaphore.cpp',
  'timestamps.cpp',
)
runtime_cold_sources += files(
  'performance_counters.cpp',
  'query.cpp',
)
