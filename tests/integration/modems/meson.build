umockdev = dependency('umockdev-1.0', include_type: 'system')

integration_suites += {
  'qmi-emulator': [files('emulator.c', 'tools.c'), [rig]],
  'modems': [files('alike.c', 'qmi.c', 'sharing.c', 'tools.c'), [rig, test_captures]],
  'recovery': [files('recovery.c', 'tools.c'), [rig]],
  'unplug': [files('unplug.c', 'tools.c'), [rig]],
  'suspend': [files('suspend.c', 'logind.c', 'tools.c'), [rig]],
  'discovery': [files('discovery.c', 'tools.c'), [rig, umockdev]],
}

fuzz_targets += {'qmi-messages': [qmi_message_sources, [libqmi]]}
