project(
  'glyphd',
  'c',
  version: '1.1.0',
  license: 'MIT',
  meson_version: '>=1.0.0',
  default_options: ['c_std=gnu11', 'warning_level=2', 'buildtype=debugoptimized'],
)

cc = meson.get_compiler('c')
add_project_arguments(
  '-D_GNU_SOURCE',
  cc.get_supported_arguments(
    # A value that comes after a quiet spell finds every cache cold, so each jump counts.
    '-fno-plt',
    '-Wformat=2',
    '-Wmissing-prototypes',
    '-Wshadow',
    '-Wstrict-prototypes',
    '-Wundef',
    '-Wvla',
    '-Wwrite-strings',
    # Callbacks ignore parameters, and tables leave their last columns zero.
    '-Wno-unused-parameter',
    '-Wno-missing-field-initializers',
    # Messages are cut to their buffers on purpose.
    '-Wno-format-truncation',
  ),
  language: 'c',
)

includes = include_directories('.', 'daemon')

subdir('protocols')
subdir('daemon')

executable(
  'glyphd',
  daemon_sources,
  assets,
  include_directories: includes,
  link_with: core,
  dependencies: core_dependencies + [
    dependency('libmicrohttpd'),
    dependency('libmosquitto'),
    dependency('libserialport'),
    dependency('libsystemd'),
    dependency('threads'),
  ],
  install: true,
)

# The daemon looks in /etc unless told otherwise, so the default prefix uses that too.
is_default_place = get_option('prefix') == '/usr/local' and get_option('sysconfdir') == 'etc'
config_dir = get_option('prefix') / (is_default_place ? '/etc' : get_option('sysconfdir')) / 'glyphd'
meson.add_install_script('tools/install-config', files('config/glyphd.yaml'), config_dir)
install_subdir(
  'docs',
  strip_directory: true,
  exclude_files: 'meson.build',
  install_dir: get_option('datadir') / 'doc/glyphd',
)

subdir('docs')
subdir('systemd')

if get_option('tests')
  subdir('tests')
endif
