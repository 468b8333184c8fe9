# systemd and udev look in lib/, whatever libdir is, under both /usr and /usr/local.
configure_file(
  input: 'glyphd.service.in',
  output: 'glyphd.service',
  configuration: {
    'program': get_option('prefix') / get_option('bindir') / 'glyphd',
    'config_dir': config_dir,
    'config': config_dir / 'glyphd.yaml',
  },
  install_dir: 'lib/systemd/system',
)
install_data('glyphd.socket', install_dir: 'lib/systemd/system')
install_data('60-glyphd.rules', install_dir: 'lib/udev/rules.d')
install_data('glyphd.sysusers', rename: 'glyphd.conf', install_dir: 'lib/sysusers.d')
