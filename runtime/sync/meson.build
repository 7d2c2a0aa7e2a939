runtime_sources += files(
  'fence.cpp',
  'query.cpp',
  'semaphore.cpp',
  'timestamps.cpp',
)
