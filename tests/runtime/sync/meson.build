runtime_test_sources += files(
  'performance_query_test.cpp',
  'sync_test.cpp',
)
