runtime_test_sources += files(
  'sync_test.cpp',
)
