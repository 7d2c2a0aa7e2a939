test('settings', executable('settings_test', 'settings_test.cpp', dependencies: [test_main_dep, runtime_dep],
                            override_options: test_options))
