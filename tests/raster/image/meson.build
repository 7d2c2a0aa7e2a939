image_reference_dep = declare_dependency(
  link_with: static_library('image_reference', 'reference.cpp', 'reference_sampler.cpp', dependencies: raster_dep,
                            override_options: test_options),
  dependencies: [raster_dep, test_main_dep])

test('image', executable('image_test', 'format_test.cpp', 'transfer_test.cpp', dependencies: image_reference_dep,
                         override_options: test_options), timeout: 300)
