runtime_sources += files(
  'queue.cpp',
)
runtime_cold_sources += files(
  'device_queues.cpp',
  'queue_priority.cpp',
)
