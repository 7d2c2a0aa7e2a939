runtime_test_sources += files(
  'device_test.cpp',
  'physical_device_test.cpp',
  'private_data_test.cpp',
  'spare_memory_test.cpp',
  'version_test.cpp',
)
