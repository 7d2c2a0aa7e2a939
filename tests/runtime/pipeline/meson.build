runtime_test_sources += files(
  'creation_test.cpp',
  'raster_features_test.cpp',
  'render_pass_test.cpp',
  'shader_features_test.cpp',
)
