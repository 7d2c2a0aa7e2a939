project('vitrine', 'c', 'cpp', version: '0.1.0', meson_version: '>=0.63',
        default_options: ['cpp_std=c++20', 'c_std=c11', 'warning_level=2', 'optimization=2', 'debug=false'])

cpp = meson.get_compiler('cpp')
python = find_program('python3')
root_include = include_directories('.')
threads_dep = dependency('threads')
drm_dep = dependency('libdrm', version: '>=2.4.104', include_type: 'system')

# A parent project gets the library alone unless it asks for more.
programs_option = get_option('programs').disable_auto_if(meson.is_subproject())
tests_option = get_option('tests').disable_auto_if(meson.is_subproject())
# The cross files prefer static libraries, so that programs run on a board with nothing else on it.
static_link_args = get_option('prefer_static') ? ['-static'] : []

# Partial initialisers are how Vulkan structures are written.
add_project_arguments('-Wno-missing-field-initializers', '-D_FILE_OFFSET_BITS=64', language: ['c', 'cpp'])

# The library needs nothing from the C++ runtime, so that a C compiler can link it.
library_args = ['-fno-exceptions', '-fno-rtti', '-fno-threadsafe-statics', '-fvisibility=hidden', '-Wshadow']
# Whatever an SDK's flags say: shaders need NaN and infinity, and every path must round alike.
library_args += ['-fno-fast-math', '-fno-math-errno', '-ffp-contract=off']
# cross/merge_library.py edits sections and symbols, which link-time optimisation would leave unmade until too late.
library_args += ['-fno-lto', '-ffunction-sections', '-fdata-sections']
# An SDK's own level would make the kernels slow (-Os) or the library large (-O3). Levels for debugging are kept.
library_args += get_option('optimization') in ['0', 'g', '1'] ? [] : ['-O2']
# For code that runs too seldom for speed to matter.
for_size = ['-Os']
# Nothing is thrown through the library, and the tables are a tenth of its size.
if not get_option('debug') and get_option('b_sanitize') == 'none'
  library_args += ['-fno-unwind-tables', '-fno-asynchronous-unwind-tables']
endif
# No file relies on these: -Db_pch=false builds without them, and clang-tidy reads each file without them.
library_pch = meson.project_source_root() / 'cross/precompiled/library.h'
kernels_pch = meson.project_source_root() / 'cross/precompiled/kernels.h'
tests_pch = meson.project_source_root() / 'cross/precompiled/tests.h'
assertions = get_option('assertions')
if assertions.enabled() or (assertions.auto() and get_option('b_sanitize') != 'none')
  add_project_arguments('-DVITRINE_ASSERTIONS', language: 'cpp')
endif

# What libvitrine.a needs beside itself. Optional features add to it.
library_deps = [drm_dep, threads_dep, cpp.find_library('m', required: false, static: false)]
# ARM before v6K has no 64-bit atomic instructions.
atomic_dep = dependency('', required: false)
if not cpp.links('long long count; int main() { return __atomic_add_fetch(&count, 1, __ATOMIC_SEQ_CST); }',
                 name: '64-bit atomics without libatomic')
  atomic_dep = cpp.find_library('atomic')
  library_deps += atomic_dep
endif
# The executables that `make` builds. board/ adds to it.
programs = []

subdir('kms')
subdir('raster')
subdir('runtime')
subdir('cross')

# These stand here so that they land at the top of the build folder.
vitrine_lib = static_library('vitrine', vitrine_object, pic: true, install: true)
public_include = include_directories('runtime/include')
vitrine_dep = declare_dependency(link_with: vitrine_lib, include_directories: public_include, dependencies: library_deps)
meson.override_dependency('vitrine', vitrine_dep)

dlopen_lib = static_library('vitrine-dlopen', 'cross/wrap_dlopen.c', include_directories: public_include,
                            c_args: '-fno-lto', pic: true, install: true)
dlopen_link_args = ['-Wl,--wrap=dlopen,--wrap=dlsym,--wrap=dlclose', '-ldl']
meson.override_dependency('vitrine-dlopen', declare_dependency(link_with: dlopen_lib, link_args: dlopen_link_args,
                                                               dependencies: vitrine_dep))

libvulkan = []
if get_option('libvulkan')
  libvulkan = shared_library('vulkan', vitrine_object, soversion: '1', dependencies: library_deps,
                             link_args: libvulkan_link_args, link_depends: libvulkan_exports, install: true)
endif
loader_driver = []
if get_option('loader_driver').disable_auto_if(meson.is_subproject()).allowed()
  loader_driver = shared_library('vulkan_vitrine', vitrine_object, dependencies: library_deps,
                                 link_args: driver_link_args, link_depends: driver_exports, install: true)
  driver_manifest = configure_file(input: driver_manifest_template, output: 'vitrine_icd.json',
                                   configuration: {'library': './libvulkan_vitrine.so'})
endif

subdir('cross/install')
if programs_option.allowed()
  subdir('board')
elif get_option('info_tool')
  subdir('board/common')
  subdir('board/info')
endif
subdir('tests')

alias_target('product', vitrine_lib, dlopen_lib, libvulkan, loader_driver, programs)
