test('board', executable('board_tests', 'common_test.cpp', 'evdev_test.cpp', 'screen_test.cpp',
                         dependencies: [test_main_dep, kiosk_logic_dep, info_value_dep], override_options: test_options))

if meson.is_cross_build()
  test('kiosk', executable('on_board_tests', 'on_board_test.cpp', dependencies: [test_main_dep, kiosk_logic_dep],
                           override_options: test_options),
       args: [kiosk, vitrine_info], suite: all_boards, timeout: 90)
  subdir_done()
endif

subdir('shader')

kiosk_with_faults = executable('kiosk_with_faults', 'kiosk_faults.cpp', dependencies: [kiosk_dep, vitrine_dep],
                               link_args: '-Wl,--wrap=vkAcquireNextImageKHR,--wrap=vkGetDeviceProcAddr')
foreach program, needs : {'Example': [triangle], 'Info': [vitrine_info], 'Kiosk': [kiosk, kiosk_with_faults]}
  test(program.to_lower() + ' program', python, args: ['-m', 'unittest', 'tests.board.test_programs.' + program],
       workdir: meson.project_source_root(), env: {'BUILD': meson.project_build_root()}, depends: needs, timeout: 120)
endforeach
test('player program', python, args: ['-m', 'unittest', 'tests.board.test_player'],
     workdir: meson.project_source_root(), env: {'BUILD': meson.project_build_root()}, depends: player, timeout: 120)
