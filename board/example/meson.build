shader_compiler = find_program('glslangValidator', native: true, required: programs_option)
triangle = disabler()
if not shader_compiler.found()
  subdir_done()
endif

triangle_shaders = []
foreach stage : ['vert', 'frag']
  triangle_shaders += custom_target(
    input: 'triangle.' + stage, output: '@PLAINNAME@.h',
    command: [shader_compiler, '--quiet', '-V', '--vn', 'triangle_' + stage, '-o', '@OUTPUT@', '@INPUT@'])
endforeach
triangle_sources = [files('triangle.c'), triangle_shaders]
triangle = executable('triangle', triangle_sources, dependencies: vitrine_dep,
                      link_args: static_link_args + '-Wl,--gc-sections')
programs += triangle
