# The client uses the public API alone. The rig also reaches into the library, to give it a card and a clock.
wsi_client_dep = declare_dependency(
  link_with: [static_library('wsi_client', 'client.cpp', include_directories: root_include,
                             override_options: test_options), fixture_lib],
  include_directories: root_include)
wsi_rig_deps = [test_main_dep, wsi_client_dep, runtime_dep]
wsi_rig_dep = declare_dependency(
  link_with: static_library('wsi_rig', 'rig.cpp', dependencies: wsi_rig_deps, override_options: test_options),
  dependencies: wsi_rig_deps)

test('wsi', executable('wsi_test', 'modes_test.cpp', 'picture_test.cpp', 'swapchain_test.cpp', 'timing_test.cpp',
                       dependencies: wsi_rig_dep, override_options: test_options), suite: 'threads', timeout: 600)
