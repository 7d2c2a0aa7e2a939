runtime_cold_sources += files(
  'dispatch.cpp',
  'extensions.cpp',
  'log.cpp',
)
