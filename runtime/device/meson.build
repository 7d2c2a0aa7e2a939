runtime_sources += files(
  'trace.cpp',
)
runtime_cold_sources += files(
  'absent_features.cpp',
  'address_space.cpp',
  'debug_utils.cpp',
  'device.cpp',
  'display_system.cpp',
  'dma_buf_source.cpp',
  'features.cpp',
  'formats.cpp',
  'instance.cpp',
  'limits.cpp',
  'memory_report.cpp',
  'physical_device.cpp',
  'private_data.cpp',
  'proc_address.cpp',
  'properties.cpp',
  'spare_memory.cpp',
)
