rig_dependencies = [common_bus, emulator_pages]

rig = declare_dependency(
  link_with: static_library(
    'rig',
    'bus.c', 'client.c', 'daemon.c', 'modem.c', 'process.c', 'proxies.c', 'rig.c', 'values.c',
    dependencies: [
      rig_dependencies,
      test_support.partial_dependency(compile_args: true, includes: true),
    ],
  ),
  dependencies: rig_dependencies,
)
