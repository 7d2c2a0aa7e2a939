runtime_test_sources += files(
  'command_pool_test.cpp',
  'draw_test.cpp',
  'dynamic_state_test.cpp',
  'pass_chain_test.cpp',
  'rendering_test.cpp',
  'transfer_test.cpp',
)
