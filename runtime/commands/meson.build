runtime_sources += files(
  'bind_commands.cpp',
  'bound_state.cpp',
  'command_buffer.cpp',
  'command_pool.cpp',
  'draw_commands.cpp',
  'dynamic_state_commands.cpp',
  'executor.cpp',
  'layer_pass.cpp',
  'query_commands.cpp',
  'rendering_commands.cpp',
  'sync_commands.cpp',
  'transfer_commands.cpp',
)
