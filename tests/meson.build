tests_option = tests_option.require(get_option('virtual_card') and get_option('row_shading'),
                                    error_message: 'The tests need virtual_card and row_shading')
cpputest = dependency('cpputest', include_type: 'system', required: tests_option)
glslang = find_program('glslangValidator', native: true, required: tests_option)
if not cpputest.found() or not glslang.found()
  subdir_done()
endif

# cpputest.pc names libstdc++ first, and linked statically its operator new then collides with CppUTest's.
cpputest_dep = declare_dependency(dependencies: [
  cpputest.partial_dependency(compile_args: true),
  cpp.find_library('CppUTest', dirs: cpputest.get_variable(pkgconfig: 'libdir'))])

# CppUTest's own leak detector is not thread-safe; the tests count through allocation callbacks instead.
test_args = ['-DCPPUTEST_MEM_LEAK_DETECTION_DISABLED']
# This check needs the type information that the library is built without.
if get_option('b_sanitize').contains('undefined')
  test_args += '-fno-sanitize=vptr'
endif
# CppUTest defines operator new, and so does a sanitizer's runtime, which is linked first and must win.
sanitizer_link_args = get_option('b_sanitize') == 'none' ? [] : ['-Wl,--allow-multiple-definition']
test_main_dep = declare_dependency(
  link_with: static_library('test_main', 'main.cpp', 'runner.cpp', dependencies: cpputest_dep, cpp_args: test_args,
                            include_directories: root_include),
  dependencies: [cpputest_dep, threads_dep], include_directories: root_include, compile_args: test_args,
  link_args: static_link_args + sanitizer_link_args)
# Test code is slow to optimise and gains nothing from it.
test_options = ['optimization=0']

# shaders/solid.frag becomes solid.frag.h, which holds `const uint32_t solid_frag[]`.
spirv_header = generator(python, output: '@PLAINNAME@.h',
                         arguments: [meson.current_source_dir() / 'compile_shader.py', glslang.full_path(),
                                     '@INPUT@', '@OUTPUT@', '@EXTRA_ARGS@'])

# A test in one of these suites runs on that emulated board, from `make test` or `make boards`.
# `meson test` passes it over.
all_boards = ['virtio', 'vkms', 'bochs', 'vexpress', 'imx6ul']
stagings = ['two-cards', 'late-card', 'handover', 'camera']
add_test_setup('unit', exclude_suites: all_boards + stagings, is_default: true)

subdir('kms')
subdir('raster')
subdir('runtime')
if programs_option.allowed()
  subdir('board')
endif
subdir('board/qemu')
subdir('clients')
subdir('bench')
subdir('fuzz')
