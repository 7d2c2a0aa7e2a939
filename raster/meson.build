raster_sources = files('base/arena.cpp', 'base/thread.cpp')
raster_lib = static_library('raster', raster_sources, include_directories: root_include, cpp_args: library_args, pic: true)
raster_libs = [raster_lib]
raster_dep = declare_dependency(link_with: raster_libs, include_directories: root_include, dependencies: threads_dep)
