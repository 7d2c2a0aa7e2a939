spirv_names = custom_target('spirv_names', input: 'spirv_names.py', output: 'spirv_names.inc',
                            command: [python, '@INPUT@', '@OUTPUT@', cpp.cmd_array(), get_option('cpp_args')])

# The compiler runs once a pipeline, and is built for size.
shader_compiler_sources = [spirv_names] + files(
  'compilation.cpp',
  'graph/builder.cpp', 'graph/fold.cpp', 'graph/graph.cpp',
  'spirv/accesses.cpp', 'spirv/dot_product.cpp', 'spirv/samples.cpp',
  'spirv/blocks.cpp', 'spirv/cells.cpp', 'spirv/control_flow.cpp', 'spirv/core_arithmetic.cpp',
  'spirv/declarations.cpp', 'spirv/entry_point.cpp', 'spirv/function_table.cpp', 'spirv/glsl_arithmetic.cpp',
  'spirv/id_table.cpp', 'spirv/images.cpp', 'spirv/instructions.cpp', 'spirv/loop.cpp', 'spirv/lower.cpp',
  'spirv/module.cpp', 'spirv/type.cpp', 'spirv/values.cpp', 'spirv/variables.cpp',
  'analysis/liveness.cpp', 'analysis/match.cpp',
  'program/compile.cpp', 'program/emit.cpp', 'program/register_allocator.cpp', 'program/uniform_plan.cpp',
  get_option('row_shading') ? 'program/tape_recorder.cpp' : 'program/tape_recorder_absent.cpp',
  'specialize/row_emitter.cpp', 'specialize/sample_planner.cpp')
shader_running_sources = files(
  'stages/control_stages.cpp', 'stages/image_stages.cpp', 'stages/memory_stages.cpp', 'program/program.cpp',
  'specialize/algebra.cpp', 'specialize/partial_evaluator.cpp', 'specialize/row_program.cpp',
  'specialize/specializer.cpp')
shader_sources = shader_compiler_sources + shader_running_sources
cold_sources += shader_compiler_sources
raster_sources += shader_running_sources
kernel_sources += files('stages/arithmetic_stages.cpp', 'stages/row_stages.cpp', 'specialize/intervals.cpp')

# For the shader tool and the tests.
shader_dump_source = files('program/dump.cpp')
shader_validate_source = files('spirv/validate.cpp')

spirv_validator_dep = dependency('SPIRV-Tools', include_type: 'system', required: get_option('validate_spirv'))
configure_file(output: 'options.h', configuration: {'VITRINE_VALIDATE_SPIRV': spirv_validator_dep.found()})
if spirv_validator_dep.found()
  raster_sources += shader_validate_source
  # SPIRV-Tools is C++ behind its C interface.
  library_deps += [spirv_validator_dep, cpp.find_library('stdc++')]
endif
