test('sample', executable('sample_test', 'sample_test.cpp', 'texel_access_test.cpp', 'transform_test.cpp',
                          'yuv_test.cpp', dependencies: image_reference_dep, override_options: test_options), timeout: 300)
