runtime_sources += files(
  'descriptor_pool.cpp',
  'descriptor_set.cpp',
  'image.cpp',
  'presentable_memory.cpp',
)
runtime_cold_sources += files(
  'buffer.cpp',
  'descriptor_layout.cpp',
  'external_memory.cpp',
  'memory.cpp',
  'sampler.cpp',
)
