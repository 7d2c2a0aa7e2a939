# Each folder adds its files to runtime_sources.
runtime_sources = []

subdir('settings')
subdir('wsi')
subdir('wsi/display')
subdir('present')

runtime_libs = [static_library('runtime', runtime_sources, include_directories: root_include, pic: true,
                               cpp_args: library_args, dependencies: drm_dep)]
runtime_dep = declare_dependency(link_with: runtime_libs, dependencies: [get_variable('kms_dep', []), raster_dep])
