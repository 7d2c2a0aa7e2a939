executable('harness_probe', 'harness_probe.c', link_args: static_link_args)
executable('harness_probe_dynamic', 'harness_probe.c')

if is_variable('triangle')
  test('restart', executable('restart_test', 'restart_test.cpp', dependencies: test_main_dep,
                             override_options: test_options),
       suite: all_boards, env: {'EXAMPLE': triangle.full_path()}, depends: triangle, timeout: 60)
endif
