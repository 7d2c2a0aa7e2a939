kms_rig_deps = [kms_dep, test_main_dep]
# The rig compares whole screens on emulated boards, so it is optimised.
kms_rig_dep = declare_dependency(link_with: static_library('kms_rig', 'image.cpp', 'rig.cpp', dependencies: kms_rig_deps),
                                 dependencies: kms_rig_deps)

kms_contract = static_library('kms_contract', 'contract.cpp', 'contract_test.cpp', dependencies: kms_rig_dep,
                              override_options: test_options)
test('kms', executable('kms_test', 'display_test.cpp', 'formats_test.cpp', 'recovery_test.cpp',
                       link_whole: kms_contract, override_options: test_options,
                       dependencies: [kms_rig_dep, dependency('stb', include_type: 'system')]),
     timeout: 120)
kms_board_test = executable('kms_board_test', 'board_test.cpp', link_whole: kms_contract, dependencies: kms_rig_dep,
                            override_options: test_options)
test('kms_board', kms_board_test, suite: all_boards, timeout: 300)
