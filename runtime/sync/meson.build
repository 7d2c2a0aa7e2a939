runtime_sources += files(
  'event.cpp',
  'fence.cpp',
  'query.cpp',
  'semaphore.cpp',
  'timestamps.cpp',
)
