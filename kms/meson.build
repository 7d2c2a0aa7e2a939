kms_sources = files(
  'base/clock.cpp', 'base/error.cpp',
  'formats/colour.cpp', 'formats/edid.cpp', 'formats/keys.cpp', 'formats/quirks.cpp', 'formats/timings.cpp',
  'device/backlight.cpp', 'device/drm_device.cpp', 'device/keyboard_guard.cpp', 'device/seat.cpp',
  'device/terminal.cpp', 'device/uevents.cpp',
  'virtual/commits.cpp', 'virtual/hardware.cpp', 'virtual/memory.cpp', 'virtual/models.cpp', 'virtual/monitor.cpp',
  'virtual/queries.cpp', 'virtual/scanout.cpp', 'virtual/state.cpp', 'virtual/virtual_card.cpp',
  'objects/allocator.cpp', 'objects/atomic_request.cpp', 'objects/buffer.cpp', 'objects/connector.cpp',
  'objects/framebuffer.cpp', 'objects/hardware.cpp', 'objects/mastership.cpp', 'objects/mode_list.cpp',
  'objects/plane.cpp', 'objects/properties.cpp', 'objects/resources.cpp',
  'display/adjustments.cpp', 'display/atomic_calls.cpp', 'display/card.cpp', 'display/card_context.cpp',
  'display/card_set.cpp', 'display/claims.cpp', 'display/committer.cpp', 'display/display.cpp',
  'display/event_router.cpp', 'display/flip_tracker.cpp', 'display/head.cpp', 'display/head_list.cpp',
  'display/hotplug_watcher.cpp', 'display/illumination.cpp', 'display/lease.cpp', 'display/legacy_calls.cpp',
  'display/mode_catalogue.cpp', 'display/modesetter.cpp', 'display/pipe.cpp', 'display/prober.cpp',
  'display/report.cpp', 'display/scene.cpp', 'display/vblank_tracker.cpp')

kms_sources += files(get_option('virtual_card') ? 'virtual/factory.cpp' : 'virtual/factory_absent.cpp')

gbm_dep = dependency('gbm', include_type: 'system', required: get_option('gbm'))
kms_sources += files(gbm_dep.found() ? 'device/gbm.cpp' : 'device/gbm_absent.cpp')
if gbm_dep.found()
  library_deps += gbm_dep
endif

# Only capturing pictures touches pixels; everything else here runs a few times a frame and is built for size.
kms_pixels = static_library('kms_pixels', 'virtual/compose.cpp', 'virtual/png_writer.cpp', pic: true,
                            include_directories: root_include, cpp_args: library_args, dependencies: drm_dep)
kms_libs = [static_library('kms', kms_sources, include_directories: root_include, pic: true, cpp_pch: library_pch,
                           cpp_args: library_args + for_size + ['-fomit-frame-pointer'], dependencies: [drm_dep, gbm_dep]),
            kms_pixels]
kms_dep = declare_dependency(link_with: kms_libs, include_directories: root_include,
                             dependencies: [drm_dep, gbm_dep, threads_dep])
