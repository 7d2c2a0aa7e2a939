executable('harness_probe', 'harness_probe.c', link_args: static_link_args)
executable('harness_probe_dynamic', 'harness_probe.c')

if is_variable('triangle')
  test('restart', executable('restart_test', 'restart_test.cpp', dependencies: test_main_dep,
                             override_options: test_options),
       suite: all_boards, env: {'EXAMPLE': triangle.full_path()}, depends: triangle, timeout: 60)
  test('player', executable('player_test', 'player_test.cpp', dependencies: test_main_dep,
                            override_options: test_options),
       suite: 'camera', env: {'PLAYER': player.full_path()}, depends: player, timeout: 60)
endif

staging_test = executable('staging_test', 'staging_test.cpp', 'panel_test.cpp', 'dma_buf_test.cpp',
                          override_options: test_options, dependencies: [kms_rig_dep, wsi_client_dep, vitrine_dep])
foreach board, group : {'two-cards': 'TwoCards', 'late-card': 'LateCard', 'handover': 'Handover', 'imx6ul': 'Panel',
                        'camera': 'DmaBuf'}
  test(group.to_lower(), staging_test, args: ['-sg', group], suite: board, timeout: 120)
endforeach
