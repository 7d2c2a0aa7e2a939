# The tool runs where firmware is built, so a cross build leaves it out.
if meson.is_cross_build()
  subdir_done()
endif

spirv_tools_dep = dependency('SPIRV-Tools', include_type: 'system', required: programs_option)
if spirv_tools_dep.found()
  vitrine_shader = executable('vitrine-shader', 'main.cpp', 'report.cpp', 'spirv_file.cpp', shader_dump_source,
                              shader_validate_source, dependencies: [raster_dep, spirv_tools_dep], install: true)
  programs += vitrine_shader
endif
