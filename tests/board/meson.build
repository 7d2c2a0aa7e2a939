test('board', executable('board_tests', 'common_test.cpp', 'evdev_test.cpp', 'screen_test.cpp',
                         dependencies: [test_main_dep, kiosk_logic_dep, info_value_dep], override_options: test_options))
