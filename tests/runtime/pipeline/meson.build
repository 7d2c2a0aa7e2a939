runtime_test_sources += files(
  'render_pass_test.cpp',
)
