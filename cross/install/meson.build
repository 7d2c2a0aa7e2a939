# What an installation holds besides the binaries and headers.
library_folder = get_option('prefix') / get_option('libdir')

# The library is static only, so what it needs is public: a link works with or without --static.
required_packages = []
# pkg-config puts required packages last, but the C++ runtime must follow SPIRV-Tools, whose own file omits it.
plain_libraries = (spirv_validator_dep.found() ? ['-lSPIRV-Tools', '-lstdc++'] : []) + ['-lm']
plain_libraries += atomic_dep.found() ? ['-latomic'] : []

foreach library : library_deps
  if library.type_name() == 'pkgconfig'
    required_packages += library.name()
  endif
endforeach
import('pkgconfig').generate(name: 'vitrine', description: 'Vulkan on a bare Linux display',
                             libraries: ['-L${libdir}', '-lvitrine', '-pthread', plain_libraries],
                             requires: required_packages)
import('pkgconfig').generate(name: 'vitrine-dlopen', description: 'Vitrine for programs that dlopen the Vulkan loader',
                             libraries: ['-L${libdir}', '-lvitrine-dlopen', dlopen_link_args], requires: 'vitrine')

cmake_folder = get_option('libdir') / 'cmake/Vitrine'
configure_file(input: 'VitrineConfig.cmake.in', output: 'VitrineConfig.cmake', install_dir: cmake_folder,
               configuration: {'packages': ' '.join(required_packages), 'library_folder': library_folder,
                               'include_folder': get_option('prefix') / get_option('includedir'),
                               'plain_libraries': ';'.join(plain_libraries),
                               'dlopen_flags': ';'.join(dlopen_link_args)})
configure_file(input: 'VitrineConfigVersion.cmake.in', output: 'VitrineConfigVersion.cmake', install_dir: cmake_folder,
               configuration: {'version': meson.project_version()})

# In vulkan/icd.d, every Vulkan program on the machine would load the driver, and some would pick it.
if is_variable('driver_manifest')
  configure_file(input: driver_manifest_template, output: 'vitrine_icd.json',
                 install_dir: get_option('datadir') / (get_option('register_driver') ? 'vulkan/icd.d' : 'vitrine'),
                 configuration: {'library': library_folder / 'libvulkan_vitrine.so'})
endif
