runtime_sources += files(
  'absent_features.cpp',
  'device.cpp',
  'display_system.cpp',
  'features.cpp',
  'formats.cpp',
  'instance.cpp',
  'limits.cpp',
  'memory_report.cpp',
  'physical_device.cpp',
  'trace.cpp',
)
