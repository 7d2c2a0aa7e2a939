# What can be tested without a display.
kiosk_logic_dep = declare_dependency(
  link_with: static_library('kiosk_logic', 'basket.cpp', 'demo.cpp', 'evdev_decoder.cpp', 'layout.cpp', 'menu.cpp',
                            'screen.cpp', include_directories: root_include),
  dependencies: board_common_dep)

kiosk = disabler()
kiosk_dep = disabler()
kiosk_fonts = ['/usr/share/fonts/truetype/noto/NotoColorEmoji.ttf',
               '/usr/share/fonts/opentype/inter/Inter-Medium.otf', '/usr/share/fonts/opentype/inter/Inter-Bold.otf']
foreach font : kiosk_fonts
  if not import('fs').is_file(font)
    assert(not programs_option.enabled(), 'The kiosk needs ' + font + ' (fonts-inter, fonts-noto-color-emoji)')
    message('Not building the kiosk: there is no ' + font)
    subdir_done()
  endif
endforeach

kiosk_assets = custom_target(output: 'assets.cpp', input: ['embed_assets.py', 'menu.cpp', kiosk_fonts],
                             command: [python, '@INPUT0@', '@OUTPUT@', '@INPUT1@', '@INPUT2@', '@INPUT3@', '@INPUT4@'])
# The whole program but its Vulkan library.
kiosk_dep = declare_dependency(
  sources: files('main.cpp'),
  link_with: static_library('kiosk', 'atlas.cpp', 'input.cpp', 'kiosk.cpp', 'output.cpp', 'painter.cpp',
                            'process.cpp', 'view.cpp', 'view_basket.cpp', 'view_menu.cpp', 'view_receipt.cpp',
                            kiosk_assets,
                            dependencies: [imgui_renderer_dep, kiosk_logic_dep,
                                           vitrine_dep.partial_dependency(includes: true)]),
  dependencies: [imgui_renderer_dep, kiosk_logic_dep])
kiosk = executable('kiosk', dependencies: [kiosk_dep, vitrine_dep], link_args: static_link_args)
if not is_disabler(kiosk)
  programs += kiosk
endif
