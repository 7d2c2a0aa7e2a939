runtime_test_sources += files(
  'descriptor_test.cpp',
  'external_memory_test.cpp',
  'memory_test.cpp',
  'ycbcr_test.cpp',
)
