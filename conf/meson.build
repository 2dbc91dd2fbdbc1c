# Always under the prefix, not where pkg-config says that systemd and udev look.
systemd_dir = prefix / 'lib' / 'systemd'
udev_rules_dir = prefix / 'lib' / 'udev' / 'rules.d'

configure_file(
  input: 'cellcast.service.in',
  output: 'cellcast.service',
  configuration: {'bindir': bindir},
  install_dir: systemd_dir / 'system',
)
install_data(
  'org.cellcast.Cellcast1.service',
  install_dir: datadir / 'dbus-1' / 'system-services',
)
