# The programs that link this note which entry points they call, and tests/run.py fails if one is left out.
call_log_dep = declare_dependency()
if not meson.is_cross_build() and get_option('b_sanitize') == 'none'
  wrap_macros = []
  wrap_flags = []
  foreach name : import('fs').read('../../cross/exported_symbols.txt').split()
    wrap_macros += 'WRAP(@0@)'.format(name)
    wrap_flags += '--wrap=' + name
  endforeach
  configure_file(output: 'entry_point_list.h', configuration: {'ENTRY_POINTS': ' '.join(wrap_macros)})
  call_log_dep = declare_dependency(
    link_whole: static_library('call_log', 'call_log.cpp', include_directories: root_include,
                               override_options: test_options),
    link_args: '-Wl,' + ','.join(wrap_flags))
endif
