test_support = declare_dependency(
  link_whole: static_library('test-support', 'test.c', dependencies: [glib, dependency('check')]),
  dependencies: [common, dependency('check', include_type: 'system')],
  compile_args: [
    '-DTEST_BUILD_DIR="@0@"'.format(meson.project_build_root()),
    '-DTEST_SOURCE_DIR="@0@"'.format(meson.project_source_root()),
  ],
)

test_areas = declare_dependency(
  link_with: static_library('test-areas', 'areas.c', dependencies: emulator_pages),
  dependencies: emulator_pages,
)
