present_test_sources = files(
  'anti_lag_test.cpp', 'damage_test.cpp', 'history_test.cpp', 'refresh_grid_test.cpp', 'scheduler_test.cpp')
# The histories are a few million steps, so unlike other tests this one is optimised.
test('present', executable('present_test', present_test_sources, dependencies: [test_main_dep, runtime_dep]), timeout: 600)
