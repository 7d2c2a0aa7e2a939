# The reader is built again here, so that libFuzzer sees its coverage.
if cpp.get_id() == 'clang' and get_option('b_sanitize').contains('address')
  edid_fuzzer = executable('edid_fuzzer', 'edid_fuzzer.cpp', meson.project_source_root() / 'kms/formats/edid.cpp',
                           include_directories: root_include, link_args: '-fsanitize=fuzzer',
                           cpp_args: ['-fsanitize=fuzzer', '-fno-sanitize-recover=all'])
  test('edid_fuzzer', edid_fuzzer, args: ['-runs=200000', '-seed=1', '-max_len=512'], timeout: 300)
endif
