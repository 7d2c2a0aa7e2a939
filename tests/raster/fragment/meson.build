test('output', executable('output_test', 'output_test.cpp', dependencies: image_reference_dep,
                          override_options: test_options), timeout: 300)
