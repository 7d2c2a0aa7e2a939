executable('draw_scene', 'with_vulkan.cpp',
           spirv_header.process('shaders/blur.frag', 'shaders/boxes.frag', 'shaders/cutout.frag', 'shaders/mesh.vert',
                                'shaders/rounded.frag', 'shaders/text.frag', 'shaders/ui.frag', 'shaders/ui.vert',
                                'shaders/video.frag'),
           dependencies: vitrine_dep, link_args: static_link_args)

if not meson.is_cross_build()
  shared_module('count_instructions', 'count_instructions.c', name_prefix: '', c_args: '-Wno-unused-parameter')
  # The benchmark builds this for each architecture itself; here the compiler and clang-tidy get to see it.
  pixman_dep = dependency('pixman-1', include_type: 'system', required: false)
  if pixman_dep.found()
    executable('draw_scene_with_pixman', 'with_pixman.cpp', dependencies: pixman_dep)
  endif
endif
