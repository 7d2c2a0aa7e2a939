raster_sources = files('compute.cpp', 'draw_batch.cpp', 'renderer.cpp', 'simd/isa.cpp')
# Compiled once for each instruction set; see simd/isa.h.
kernel_sources = []
# Run too seldom for speed to matter, and so built for size.
cold_sources = []

subdir('base')
subdir('image')
subdir('sample')
subdir('blend')
subdir('shader')
subdir('draw')
subdir('fixed')
subdir('fragment')
subdir('tiles')
subdir('geometry')

if cpp.get_define('__ARM_NEON') != ''
  kernel_isas = {'neon': []}
  if host_machine.cpu_family() == 'arm' and cpp.get_id() == 'gcc'
    # GCC keeps floats out of ARMv7's NEON, which flushes denormals, unless it is given the first flag.
    # The others take back all else that it allows.
    kernel_isas = {'neon': ['-funsafe-math-optimizations', '-fno-associative-math', '-fno-reciprocal-math',
                            '-fsigned-zeros']}
  endif
elif host_machine.cpu_family() == 'x86_64'
  kernel_isas = {'plain': [], 'sse2': [], 'avx2': ['-mavx2', '-mfma']}
else
  kernel_isas = {'plain': ['-Wno-psabi']}
endif

# Kernels view the same memory as bytes, pixels, integers and floats.
raster_args = library_args + ['-fno-strict-aliasing']
raster_libs = [static_library('raster', raster_sources, include_directories: root_include, cpp_args: raster_args,
                              cpp_pch: library_pch, pic: true),
               static_library('raster_cold', cold_sources, include_directories: root_include, cpp_pch: library_pch,
                              cpp_args: raster_args + for_size, pic: true)]
# AVX2 comes last: the linker keeps the first copy of an inline function, and that one must run anywhere.
foreach isa : ['plain', 'neon', 'sse2', 'avx2']
  if isa in kernel_isas
    raster_libs += static_library('kernels_' + isa, kernel_sources, include_directories: root_include, pic: true,
                                  cpp_pch: kernels_pch,
                                  cpp_args: raster_args + kernel_isas[isa] + ['-DVITRINE_ISA_' + isa.to_upper()])
  endif
endforeach
raster_dep = declare_dependency(link_with: raster_libs, include_directories: root_include,
                                dependencies: [threads_dep, atomic_dep, cpp.find_library('m', required: false)])
