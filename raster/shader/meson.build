spirv_names = custom_target('spirv_names', input: 'spirv_names.py', output: 'spirv_names.inc',
                            command: [python, '@INPUT@', '@OUTPUT@', cpp.cmd_array(), get_option('cpp_args')])

shader_sources = [spirv_names] + files(
  'builder.cpp', 'compilation.cpp', 'compile.cpp', 'control_flow.cpp', 'control_stages.cpp', 'emit.cpp', 'fold.cpp',
  'graph.cpp', 'image_stages.cpp', 'lower_arithmetic.cpp', 'lower_control.cpp', 'lower_glsl.cpp',
  'lower_image.cpp', 'lower_interface.cpp', 'lower_loops.cpp', 'lower_memory.cpp', 'lower_values.cpp', 'lowering.cpp',
  'match.cpp', 'memory_stages.cpp', 'module.cpp', 'program.cpp', 'prune.cpp',
  'registers.cpp', 'type.cpp', 'uniform_plan.cpp')
raster_sources += shader_sources
kernel_sources += files('arithmetic_stages.cpp')

# For the shader tool and the tests.
shader_dump_source = files('dump.cpp')
shader_validate_source = files('validate.cpp')

spirv_validator_dep = dependency('SPIRV-Tools', include_type: 'system', required: get_option('validate_spirv'))
configure_file(output: 'options.h', configuration: {'VITRINE_VALIDATE_SPIRV': spirv_validator_dep.found()})
if spirv_validator_dep.found()
  raster_sources += shader_validate_source
  # SPIRV-Tools is C++ behind its C interface.
  library_deps += [spirv_validator_dep, cpp.find_library('stdc++')]
endif
