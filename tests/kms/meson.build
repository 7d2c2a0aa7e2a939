kms_rig_deps = [kms_dep, test_main_dep]
# The rig compares whole screens on emulated boards, so it is optimised.
kms_rig_dep = declare_dependency(link_with: static_library('kms_rig', 'image.cpp', 'rig.cpp', dependencies: kms_rig_deps),
                                 dependencies: kms_rig_deps)

kms_contract = static_library('kms_contract', 'contract.cpp', 'contract_test.cpp', dependencies: kms_rig_dep,
                              override_options: test_options)
kms_test_sources = files(
  'formats/edid_test.cpp', 'formats/keys_test.cpp', 'formats/timings_test.cpp',
  'device/uevent_test.cpp',
  'virtual/capture_test.cpp',
  'objects/framebuffer_test.cpp',
  'display/card_set_test.cpp', 'display/drivers_test.cpp', 'display/integration_test.cpp',
  'display/flips_test.cpp', 'display/modes_test.cpp', 'display/ownership_test.cpp', 'display/planes_test.cpp',
  'display/recovery_test.cpp')
test('kms', executable('kms_test', kms_test_sources, cpp_pch: tests_pch,
                       link_whole: kms_contract, override_options: test_options,
                       dependencies: [kms_rig_dep, dependency('stb', include_type: 'system')]),
     timeout: 120)
kms_board_test = executable('kms_board_test', 'board_test.cpp', link_whole: kms_contract, dependencies: kms_rig_dep,
                            override_options: test_options)
test('kms_board', kms_board_test, suite: all_boards, timeout: 300)
