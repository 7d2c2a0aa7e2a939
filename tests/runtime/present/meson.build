# The histories are a few million steps, so unlike other tests this one is optimised.
test('present', executable('present_test', 'history_test.cpp', 'scheduler_test.cpp',
                           dependencies: [test_main_dep, runtime_dep]), timeout: 600)
