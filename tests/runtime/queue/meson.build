runtime_test_sources += files(
  'queue_test.cpp',
)
