fixture_lib = static_library('fixture', 'fixture.cpp',
                             spirv_header.process('shaders/quad.vert', 'shaders/solid.frag', 'shaders/textured.frag'),
                             include_directories: root_include, override_options: test_options)
# Add runtime_dep to reach the library's internals as well, or vitrine_dep for the finished library.
fixture_dep = declare_dependency(link_with: fixture_lib, dependencies: test_main_dep)

subdir('entry_points')

runtime_test_sources = []
foreach room : ['api', 'device', 'sync', 'resources', 'pipeline', 'commands', 'queue']
  subdir(room)
endforeach
runtime_test_shaders = spirv_header.process(
  'shaders/collect.comp',
  'shaders/endless.comp',
  'shaders/number.comp',
  'shaders/point.vert',
  'shaders/ramp.frag',
  'shaders/show_input.frag',
  'shaders/swap_input.frag',
  'shaders/view_colour.frag',
)
spirv_1_6_sources = files(
  'shaders/addresses.comp',
  'shaders/demote.frag',
  'shaders/distances.vert',
  'shaders/dot_product.comp',
  'shaders/draw_parameters.vert',
  'shaders/each_sample.frag',
  'shaders/eight_targets.frag',
  'shaders/gather.comp',
  'shaders/indexed.comp',
  'shaders/inline_block.comp',
  'shaders/interpolate_at.frag',
  'shaders/large_group.comp',
  'shaders/numbered.frag',
  'shaders/numbered.vert',
  'shaders/scalar_layout.comp',
  'shaders/second_source.frag',
)
spirv_1_6_shaders = spirv_header.process(spirv_1_6_sources, extra_args: ['--target-env', 'vulkan1.3'])
runtime_test = executable('runtime_test', runtime_test_sources, runtime_test_shaders, spirv_1_6_shaders,
                          cpp_pch: tests_pch, dependencies: [fixture_dep, runtime_dep, call_log_dep],
                          override_options: test_options)
test('runtime', runtime_test, suite: 'threads', timeout: 300)

whole_frames_test = executable('whole_frames_test', 'whole_frames_test.cpp', link_args: '-Wl,-wrap,posix_memalign',
                               dependencies: [fixture_dep, runtime_dep, drm_dep], override_options: test_options)
test('whole_frames', whole_frames_test, suite: 'threads', timeout: 600)

subdir('settings')
subdir('wsi')
subdir('wsi/display')
subdir('present')
