project('vitrine', 'c', 'cpp', version: '0.1.0', meson_version: '>=0.63',
        default_options: ['cpp_std=c++20', 'c_std=c11', 'warning_level=2', 'optimization=2', 'debug=false'])

cpp = meson.get_compiler('cpp')
python = find_program('python3')
root_include = include_directories('.')
threads_dep = dependency('threads')
drm_dep = dependency('libdrm', include_type: 'system')

# Partial initialisers are how Vulkan structures are written.
add_project_arguments('-Wno-missing-field-initializers', '-D_FILE_OFFSET_BITS=64', language: ['c', 'cpp'])

# The library needs nothing from the C++ runtime, so that a C compiler can link it.
library_args = ['-fno-exceptions', '-fno-rtti', '-fno-threadsafe-statics', '-fno-math-errno', '-ffp-contract=off',
                '-fvisibility=hidden', '-ffunction-sections', '-fdata-sections', '-Wshadow']

subdir('kms')
subdir('raster')
subdir('runtime')
subdir('cross')
subdir('board')
subdir('tests')
