test('display', executable('display_test', 'drivers_test.cpp', 'field_faults_test.cpp', 'queries_test.cpp',
                           'release_test.cpp', dependencies: wsi_rig_dep, override_options: test_options),
     suite: 'threads', timeout: 300)

display_board_test = executable('display_board_test', 'board_test.cpp', override_options: test_options,
                                dependencies: [kms_rig_dep, wsi_client_dep, vitrine_dep])
test('display_board', display_board_test, args: ['-g', 'BoardFaults'], suite: all_boards, timeout: 400)
test('display_small_pool', display_board_test, args: ['-g', 'SmallPool'], suite: ['vexpress'], timeout: 120,
     env: {'BOARD_KERNEL_ARGS': 'cma=16M'})
test('display_odd_monitor', display_board_test, args: ['-g', 'OddMonitor'], suite: ['virtio'], timeout: 120,
     env: {'BOARD_KERNEL_ARGS': 'video=Virtual-1:1360x768,panel_orientation=right_side_up'})
