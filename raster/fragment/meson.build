kernel_sources += files('batch_input.cpp', 'batch_output.cpp', 'depth_stencil.cpp', 'write_bytes.cpp',
                        'write_floats.cpp')
