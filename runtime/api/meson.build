runtime_sources += files(
  'debug_utils.cpp',
  'dispatch.cpp',
  'extensions.cpp',
  'log.cpp',
)
