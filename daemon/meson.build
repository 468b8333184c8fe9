core_dependencies = [
  dependency('libcjson'),
  dependency('libutf8proc'),
  dependency('yaml-0.1'),
  cc.find_library('m'),
]

# The core reaches time, threads and ports only through seams, which the unit tests fill.
core_sources = protocol_sources
daemon_sources = files('app.c', 'main.c', 'service.c')
subdir('base')
subdir('content')
subdir('config')
subdir('bus/ports')
subdir('bus')
subdir('display')
subdir('saved')
subdir('api/http')
subdir('api/mqtt')
subdir('api')
subdir('cli')

core = static_library(
  'core',
  core_sources,
  include_directories: includes,
  dependencies: core_dependencies,
)

configure_file(
  input: 'version.h.in',
  output: 'version.h',
  configuration: {'version': meson.project_version()},
)

subdir('api/web')
assets = custom_target(
  input: ['api/web/index.html', 'api/openapi.json', '../config/demo.yaml'],
  output: ['assets.c', 'assets.h'],
  depend_files: web_files,
  command: [find_program('../tools/embed.py'), '@OUTPUT@', meson.project_version(), '@INPUT@'],
)
