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

install_data('79-cellcast.rules', install_dir: prefix / 'lib' / 'udev' / 'rules.d')
install_data(
  '78-cellcast-at-port.rules.example',
  install_dir: datadir / 'doc' / 'cellcast' / 'examples',
)

# Not install_data(), which would overwrite the site's settings at the next `meson install`.
meson.add_install_script(
  'sh', '-c', '[ -e "$DESTDIR$2" ] || install -D -m 644 "$1" "$DESTDIR$2"',
  'sh', files('cellcast.conf'), configdir / 'cellcast.conf',
)
