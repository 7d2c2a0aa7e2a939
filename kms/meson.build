kms_sources = files(
  'atomic_request.cpp', 'buffer.cpp', 'card.cpp', 'card_events.cpp', 'card_hotplug.cpp', 'clock.cpp', 'connector.cpp',
  'discovery.cpp', 'display.cpp', 'display_commit.cpp', 'display_events.cpp', 'display_modes.cpp',
  'display_ownership.cpp', 'drm_device.cpp', 'edid.cpp', 'hardware.cpp', 'host.cpp', 'mastership.cpp', 'mode.cpp',
  'mode_list.cpp', 'pipe.cpp', 'pipe_atomic.cpp', 'pipe_legacy.cpp', 'properties.cpp', 'terminal.cpp',
  'virtual/commits.cpp', 'virtual/memory.cpp', 'virtual/monitor.cpp', 'virtual/queries.cpp', 'virtual/scanout.cpp',
  'virtual/state.cpp', 'virtual/virtual_card.cpp')

gbm_dep = dependency('gbm', include_type: 'system', required: get_option('gbm'))
kms_sources += files(gbm_dep.found() ? 'gbm.cpp' : 'gbm_absent.cpp')
if gbm_dep.found()
  library_deps += gbm_dep
endif

# Only capturing pictures touches pixels; everything else here runs a few times a frame and is built for size.
kms_pixels = static_library('kms_pixels', 'virtual/compose.cpp', 'virtual/png_writer.cpp', pic: true,
                            include_directories: root_include, cpp_args: library_args, dependencies: drm_dep)
kms_libs = [static_library('kms', kms_sources, include_directories: root_include, pic: true,
                           cpp_args: library_args + ['-Os'], dependencies: [drm_dep, gbm_dep]), kms_pixels]
kms_dep = declare_dependency(link_with: kms_libs, include_directories: root_include,
                             dependencies: [drm_dep, gbm_dep, threads_dep])
