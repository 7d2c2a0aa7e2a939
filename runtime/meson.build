# The folders below add their files to this list.
runtime_sources = files(
  'absent_features.cpp',
  'buffer.cpp',
  'commands/command_buffer.cpp',
  'commands/command_pool.cpp',
  'commands/draw_commands.cpp',
  'commands/executor.cpp',
  'commands/layer_pass.cpp',
  'commands/rendering_commands.cpp',
  'commands/state_commands.cpp',
  'commands/synchronization.cpp',
  'commands/transfer_commands.cpp',
  'debug_utils.cpp',
  'descriptor_layout.cpp',
  'descriptor_pool.cpp',
  'descriptor_set.cpp',
  'device.cpp',
  'dispatch.cpp',
  'extensions.cpp',
  'features.cpp',
  'fence.cpp',
  'formats.cpp',
  'graphics_state.cpp',
  'image.cpp',
  'instance.cpp',
  'limits.cpp',
  'log.cpp',
  'memory.cpp',
  'memory_report.cpp',
  'physical_device.cpp',
  'pipeline.cpp',
  'pipeline_cache.cpp',
  'query.cpp',
  'queue.cpp',
  'queue_priority.cpp',
  'render_pass.cpp',
  'sampler.cpp',
  'semaphore.cpp',
  'shader_module.cpp',
  'timestamps.cpp',
)

subdir('settings')
subdir('wsi')
subdir('wsi/display')
subdir('present')

# Vulkan-Headers installs its registry under the same prefix as its headers.
vulkan_registry = get_option('vulkan_registry')
if vulkan_registry == ''
  vulkan_registry = run_command(python, files('find_registry.py'), cpp.cmd_array(), get_option('cpp_args'),
                                check: true).stdout().strip()
endif
runtime_tables = custom_target('tables', output: 'tables.cpp',
                               input: [files('include/vitrine/vulkan_extensions.h'), runtime_sources],
                               command: [python, files('generate_tables.py'), '@OUTPUT@', vulkan_registry, '@INPUT@'])

version_parts = meson.project_version().split('.')
version_header = configure_file(output: 'version.h', configuration: {
  'VITRINE_VERSION_MAJOR': version_parts[0],
  'VITRINE_VERSION_MINOR': version_parts[1],
  'VITRINE_VERSION_PATCH': version_parts[2],
})

runtime_libs = [static_library('runtime', runtime_sources, runtime_tables, include_directories: root_include, pic: true,
                               implicit_include_directories: false, cpp_args: library_args, dependencies: drm_dep)]
runtime_dep = declare_dependency(link_with: runtime_libs, dependencies: [kms_dep, raster_dep])
