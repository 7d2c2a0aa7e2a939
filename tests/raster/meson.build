subdir('base')
subdir('image')
subdir('sample')
subdir('fragment')
subdir('shader')

vector_checks = []
foreach isa, flags : kernel_isas
  vector_checks += static_library('vector_checks_' + isa, 'vector_checks.cpp', include_directories: root_include,
                                  cpp_args: flags + ['-DVITRINE_ISA_' + isa.to_upper()])
endforeach
# Optimised, since the reference renderer visits every pixel under emulation too.
raster_scene_lib = static_library(
  'raster_scene', 'reference.cpp', 'scene.cpp', dependencies: [raster_dep, cpputest_dep], cpp_args: test_args,
  sources: spirv_header.process('shaders/cut_out.frag', 'shaders/premultiplying.frag', 'shaders/scene.vert',
                                'shaders/textured.frag', 'shaders/tinted.frag'),
  override_options: ['optimization=1'])
test('renderer', executable('renderer_tests', 'choices_test.cpp', 'draw_batch_test.cpp', 'geometry_test.cpp',
                            'kernel_test.cpp', 'tiles_test.cpp',
                            link_with: [raster_scene_lib, vector_checks], dependencies: [raster_dep, test_main_dep],
                            override_options: test_options),
     suite: 'threads', timeout: 600)

effect_shaders = custom_target(output: 'effect_shaders.cpp', input: 'fragment/shaders/effects.shaders',
                               depend_files: files('fragment/shaders/effects.glsl'),
                               command: [python, compile_shaders, '@OUTPUT@', '@INPUT@'])
test('row shading', executable('row_shader_test', 'fragment/random_shader.cpp', 'fragment/row_shader_test.cpp',
                               effect_shaders, link_with: raster_scene_lib, dependencies: [raster_dep, test_main_dep],
                               override_options: ['optimization=1']), timeout: 600)
