fixture_lib = static_library('fixture', 'fixture.cpp',
                             spirv_header.process('shaders/quad.vert', 'shaders/solid.frag', 'shaders/textured.frag'),
                             include_directories: root_include, override_options: test_options)
# Add runtime_dep to reach the library's internals as well, or vitrine_dep for the finished library.
fixture_dep = declare_dependency(link_with: fixture_lib, dependencies: test_main_dep)

subdir('entry_points')

runtime_test = executable('runtime_test', 'device_test.cpp', 'queue_test.cpp', 'rendering_test.cpp',
                          'api/debug_utils_test.cpp', 'api/dispatch_test.cpp', 'commands/command_pool_test.cpp',
                          'commands/draw_test.cpp', 'commands/dynamic_state_test.cpp', 'commands/transfer_test.cpp',
                          'device/physical_device_test.cpp', 'pipeline/render_pass_test.cpp',
                          'resources/descriptor_test.cpp', 'resources/memory_test.cpp', 'sync/sync_test.cpp',
                          spirv_header.process('shaders/endless.comp', 'shaders/number.comp', 'shaders/swap_input.frag',
                                               'shaders/view_colour.frag', 'shaders/collect.comp', 'shaders/point.vert'),
                          dependencies: [fixture_dep, runtime_dep, call_log_dep], override_options: test_options)
test('runtime', runtime_test, suite: 'threads', timeout: 300)

whole_frames_test = executable('whole_frames_test', 'whole_frames_test.cpp', link_args: '-Wl,--wrap=posix_memalign',
                               dependencies: [fixture_dep, runtime_dep, drm_dep], override_options: test_options)
test('whole_frames', whole_frames_test, suite: 'threads', timeout: 600)

subdir('settings')
subdir('wsi')
subdir('wsi/display')
subdir('present')
