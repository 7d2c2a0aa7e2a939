# Our own programs once more, on the Khronos loader, for `make clients`.
vulkan_loader_dep = dependency('vulkan', required: false)
if meson.is_cross_build() or not programs_option.allowed() or not vulkan_loader_dep.found()
  subdir_done()
endif

executable('triangle', triangle_sources, dependencies: vulkan_loader_dep, build_by_default: false)
executable('kiosk', dependencies: [kiosk_dep, vulkan_loader_dep], build_by_default: false)
executable('imgui_demo', 'imgui_demo.cpp', dependencies: [imgui_renderer_dep, vulkan_loader_dep],
           build_by_default: false)
# Built by default, since clang-tidy needs its generated header.
executable('demanding', 'demanding.cpp', spirv_header.process('gather.frag'), link_with: fixture_lib,
           include_directories: root_include, dependencies: vulkan_loader_dep, override_options: test_options)
