runtime_test_sources += files(
  'device_test.cpp',
  'physical_device_test.cpp',
)
