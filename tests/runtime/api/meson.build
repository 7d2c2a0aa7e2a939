runtime_test_sources += files(
  'debug_utils_test.cpp',
  'dispatch_test.cpp',
)
