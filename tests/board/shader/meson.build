if is_variable('vitrine_shader')
  test('shader program', python, args: ['-m', 'unittest', 'tests.board.shader.test_tool'],
       workdir: meson.project_source_root(), env: {'TOOL': vitrine_shader.full_path()}, depends: vitrine_shader,
       timeout: 120)
endif
