player = disabler()
if not imgui_dep.found()
  subdir_done()
endif

player = executable('player', 'camera.cpp', 'caption.cpp', 'main.cpp', 'upload_chain.cpp', 'y4m.cpp', '../kiosk/process.cpp',
                    dependencies: [board_common_dep, imgui_dep, vitrine_dep], link_args: static_link_args)
programs += player
