runtime_sources += files(
  'queue.cpp',
  'queue_priority.cpp',
)
