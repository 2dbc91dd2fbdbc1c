test_support = declare_dependency(
  link_whole: static_library('test-support', 'test.c', dependencies: [glib, dependency('check')]),
  dependencies: [common, dependency('check', include_type: 'system')],
  compile_args: [
    '-DTEST_BUILD_DIR="@0@"'.format(meson.project_build_root()),
    '-DTEST_SOURCE_DIR="@0@"'.format(meson.project_source_root()),
  ],
)
