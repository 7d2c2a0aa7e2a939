fixture_lib = static_library('fixture', 'fixture.cpp',
                             spirv_header.process('shaders/quad.vert', 'shaders/solid.frag', 'shaders/textured.frag'),
                             include_directories: root_include, override_options: test_options)
# Add runtime_dep to reach the library's internals as well, or vitrine_dep for the finished library.
fixture_dep = declare_dependency(link_with: fixture_lib, dependencies: test_main_dep)

subdir('settings')
subdir('wsi')
subdir('wsi/display')
subdir('present')
