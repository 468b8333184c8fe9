project(
  'glyphd',
  'c',
  version: '1.0.0',
  license: 'MIT',
  meson_version: '>=1.0.0',
  default_options: ['c_std=gnu11', 'warning_level=2', 'buildtype=debugoptimized'],
)

cc = meson.get_compiler('c')
add_project_arguments(
  '-D_GNU_SOURCE',
  cc.get_supported_arguments(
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

if get_option('tests')
  subdir('tests/unit')
endif
