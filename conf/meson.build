# Always under the prefix, not where pkg-config says that systemd looks.
systemd_dir = prefix / 'lib' / 'systemd'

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

# QMI and MBIM ports are found without a rule, and no AT port is taken unasked.
install_data(
  '78-cellcast-at-port.rules.example',
  install_dir: datadir / 'doc' / 'cellcast' / 'examples',
)
