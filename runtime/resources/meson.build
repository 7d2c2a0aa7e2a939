runtime_sources += files(
  'buffer.cpp',
  'descriptor_layout.cpp',
  'descriptor_pool.cpp',
  'descriptor_set.cpp',
  'image.cpp',
  'memory.cpp',
  'presentable_memory.cpp',
  'sampler.cpp',
)
