runtime_test_sources += files(
  'descriptor_test.cpp',
  'memory_test.cpp',
)
