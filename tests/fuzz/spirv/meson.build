# The compiler is built again here, so that libFuzzer sees its coverage.
if cpp.get_id() == 'clang' and get_option('b_sanitize').contains('address')
  spirv_seeds = custom_target(output: 'seeds', input: shader_collections + spirv_1_6_sources, build_by_default: true,
                              command: [python, compile_shaders, '@OUTPUT@', '@INPUT@'])
  spirv_fuzzer = executable('spirv_fuzzer', 'spirv_fuzzer.cpp', shader_runner_source, shader_sources,
                            cpp_args: raster_args + ['-fsanitize=fuzzer', '-fno-sanitize-recover=all'],
                            link_args: '-fsanitize=fuzzer', dependencies: raster_dep)
  test('spirv_fuzzer', spirv_fuzzer, args: ['-runs=0', spirv_seeds], timeout: 300)
  alias_target('fuzz_spirv', spirv_fuzzer, spirv_seeds)
endif
