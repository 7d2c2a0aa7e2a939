runtime_sources += files(
  'dynamic_state.cpp',
)
runtime_cold_sources += files(
  'graphics_state.cpp',
  'pipeline.cpp',
  'pipeline_cache.cpp',
  'pipeline_layout.cpp',
  'render_pass.cpp',
  'shader_module.cpp',
)
