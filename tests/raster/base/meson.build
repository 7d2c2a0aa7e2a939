test('base', executable('base_test', 'cores_test.cpp', 'thread_test.cpp', dependencies: [raster_dep, test_main_dep],
                        override_options: test_options), timeout: 120)
