shader_collections = files('shaders/dataflow.shaders', 'shaders/match.shaders', 'shaders/run.shaders')
compile_shaders = files('compile_shaders.py')
shader_runner_source = files('runner.cpp')

test_shaders = custom_target(output: 'test_shaders.cpp', input: shader_collections,
                             depend_files: files('shaders/control.glsl', 'shaders/fragment.glsl'),
                             command: [python, compile_shaders, '@OUTPUT@', '@INPUT@'])
test('shader', executable('shader_test', 'dataflow_test.cpp', 'match_test.cpp', 'refusal_test.cpp', 'run_test.cpp',
                          shader_runner_source, shader_dump_source, test_shaders, cpp_pch: tests_pch,
                          dependencies: [raster_dep, test_main_dep], override_options: test_options), timeout: 300)
