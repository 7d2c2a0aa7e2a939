# The client uses the public API alone. The rig also reaches into the library, to give it a card and a clock.
wsi_client_dep = declare_dependency(
  link_with: [static_library('wsi_client', 'client.cpp', 'video.cpp', include_directories: root_include,
                             override_options: test_options), fixture_lib],
  include_directories: root_include)
wsi_rig_deps = [test_main_dep, wsi_client_dep, runtime_dep]
wsi_rig_dep = declare_dependency(
  link_with: static_library('wsi_rig', 'rig.cpp', dependencies: wsi_rig_deps, override_options: test_options),
  dependencies: [wsi_rig_deps, call_log_dep])

wsi_test_sources = files(
  'display_events_test.cpp', 'endurance_test.cpp', 'low_latency_test.cpp',
  'modes_test.cpp', 'present_timing_test.cpp', 'presenter_test.cpp',
  'process_test.cpp', 'scanout_test.cpp', 'surface_queries_test.cpp', 'swapchain_test.cpp', 'trace_test.cpp',
  'two_queues_test.cpp',
  'video_test.cpp')
if host_machine.cpu_family() == 'x86_64' and get_option('b_sanitize') == 'none'
  wsi_test_sources += files('read_trap_test.cpp')
endif
test('wsi', executable('wsi_test', wsi_test_sources, dependencies: wsi_rig_dep, cpp_pch: tests_pch,
                       override_options: test_options),
     suite: 'threads', timeout: 300)

test('presenting', executable('presenting_board_test', 'board_test.cpp', override_options: test_options,
                              dependencies: [test_main_dep, wsi_client_dep, vitrine_dep]),
     suite: ['virtio', 'vkms'], timeout: 120)
