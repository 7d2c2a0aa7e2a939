# These link no Vulkan library themselves, so that the tests can put the Khronos loader in Vitrine's place.
board_common_dep = declare_dependency(
  link_with: static_library('board_common', 'displays.cpp', 'frame_clock.cpp', 'layer.cpp', 'vulkan.cpp',
                            include_directories: root_include,
                            dependencies: vitrine_dep.partial_dependency(includes: true, compile_args: true)),
  include_directories: root_include)

imgui_renderer_dep = disabler()
imgui_dep = dependency('imgui', include_type: 'system', required: programs_option)
if not imgui_dep.found()
  subdir_done()
endif

# Debian ships the backend as source, among the examples.
imgui_prefix = imgui_dep.get_variable(pkgconfig: 'prefix')
imgui_backend = imgui_prefix / 'share/doc/libimgui-dev/examples/backends/imgui_impl_vulkan.cpp'
if not import('fs').is_file(imgui_backend)
  message('Not building the kiosk: there is no ' + imgui_backend)
  subdir_done()
endif
imgui_dep = declare_dependency(dependencies: imgui_dep,
                               compile_args: '-isystem' + imgui_prefix / 'include/imgui/backends')
imgui_renderer_dep = declare_dependency(
  link_with: static_library('imgui_renderer', 'imgui_renderer.cpp', include_directories: root_include,
                            link_with: static_library('imgui_backend', imgui_backend, dependencies: imgui_dep,
                                                      override_options: ['warning_level=0', 'werror=false']),
                            dependencies: imgui_dep),
  dependencies: [imgui_dep, board_common_dep])
