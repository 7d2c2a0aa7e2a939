info_value_dep = declare_dependency(
  link_with: static_library('info_value', 'value.cpp', include_directories: root_include))

info_names = custom_target(output: 'names.cpp', input: 'generate_names.py',
                           command: [python, '@INPUT@', '@OUTPUT@', vulkan_registry])
vitrine_info = executable('vitrine-info', 'displays.cpp', 'main.cpp', 'pattern.cpp', 'support.cpp', 'system.cpp',
                          info_names,
                          dependencies: [board_common_dep, info_value_dep, vitrine_dep], link_args: static_link_args,
                          install: true)
programs += vitrine_info
