# Each room adds its files to these lists. They stand lowest first.
runtime_sources = []
# Run a few times a frame at most, and so built for size.
runtime_cold_sources = []
subdir('settings')
subdir('api')
subdir('device')
subdir('sync')
subdir('resources')
subdir('pipeline')
subdir('commands')
subdir('queue')
subdir('present')
subdir('wsi')
subdir('wsi/display')

install_headers('include/vitrine/commands.h', 'include/vitrine/display.h', 'include/vitrine/vulkan_extensions.h',
                subdir: 'vitrine')

# Vulkan-Headers installs its registry under the same prefix as its headers.
vulkan_registry = get_option('vulkan_registry')
if vulkan_registry == ''
  vulkan_registry = run_command(python, files('api/find_registry.py'), cpp.cmd_array(), get_option('cpp_args'),
                                check: true).stdout().strip()
endif
runtime_tables = custom_target(
  'tables', output: 'tables.cpp', env: {'PYTHONPATH': meson.project_source_root()},
  command: [python, '-B', files('api/generate_tables.py'), '@OUTPUT@', vulkan_registry],
  depend_files: files('api/newer_registry.xml', 'api/registry.py', 'api/supported.py'))

version_parts = meson.project_version().split('.')
version_header = configure_file(output: 'version.h', configuration: {
  'VITRINE_VERSION_MAJOR': version_parts[0],
  'VITRINE_VERSION_MINOR': version_parts[1],
  'VITRINE_VERSION_PATCH': version_parts[2],
})

runtime_options = {'include_directories': root_include, 'implicit_include_directories': false, 'pic': true,
                   'cpp_pch': library_pch, 'dependencies': drm_dep}
runtime_libs = [static_library('runtime', runtime_sources, kwargs: runtime_options, cpp_args: library_args),
                static_library('runtime_cold', runtime_cold_sources, runtime_tables, kwargs: runtime_options,
                               cpp_args: library_args + for_size)]
runtime_dep = declare_dependency(link_with: runtime_libs, dependencies: [kms_dep, raster_dep])
