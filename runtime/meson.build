# Each room adds its files to this list. They stand lowest first.
runtime_sources = []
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

# Vulkan-Headers installs its registry under the same prefix as its headers.
vulkan_registry = get_option('vulkan_registry')
if vulkan_registry == ''
  vulkan_registry = run_command(python, files('api/find_registry.py'), cpp.cmd_array(), get_option('cpp_args'),
                                check: true).stdout().strip()
endif
runtime_tables = custom_target('tables', output: 'tables.cpp',
                               input: [files('include/vitrine/vulkan_extensions.h'), runtime_sources],
                               command: [python, files('api/generate_tables.py'), '@OUTPUT@', vulkan_registry, '@INPUT@'])

version_parts = meson.project_version().split('.')
version_header = configure_file(output: 'version.h', configuration: {
  'VITRINE_VERSION_MAJOR': version_parts[0],
  'VITRINE_VERSION_MINOR': version_parts[1],
  'VITRINE_VERSION_PATCH': version_parts[2],
})

runtime_libs = [static_library('runtime', runtime_sources, runtime_tables, include_directories: root_include, pic: true,
                               implicit_include_directories: false, cpp_args: library_args, dependencies: drm_dep)]
runtime_dep = declare_dependency(link_with: runtime_libs, dependencies: [kms_dep, raster_dep])
