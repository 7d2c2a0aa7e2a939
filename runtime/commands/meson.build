runtime_sources += files(
  'command_buffer.cpp',
  'command_pool.cpp',
  'draw_commands.cpp',
  'executor.cpp',
  'layer_pass.cpp',
  'rendering_commands.cpp',
  'state_commands.cpp',
  'synchronization.cpp',
  'transfer_commands.cpp',
)
