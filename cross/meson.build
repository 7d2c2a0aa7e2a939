vitrine_object = custom_target(
  'vitrine.o', output: 'vitrine.o',
  input: runtime_libs + kms_libs + raster_libs,
  command: [python, files('merge_library.py'), '@OUTPUT@', '@INPUT@', '--', cpp.cmd_array(), get_option('cpp_args')])

driver_exports = files('driver_exports.map')
driver_link_args = ['-Wl,--version-script=' + meson.current_source_dir() / 'driver_exports.map']
libvulkan_exports = files('libvulkan_exports.map')
libvulkan_link_args = ['-Wl,--version-script=' + meson.current_source_dir() / 'libvulkan_exports.map']
driver_manifest_template = files('vitrine_icd.json.in')
