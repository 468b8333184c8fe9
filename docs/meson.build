# The man pages are two pages of the manual.
md2man = find_program('go-md2man', required: get_option('man'))
man_pages = [
  ['operation.md', 'glyphd', '8', 'put home-automation values on small LED displays'],
  ['configuration.md', 'glyphd.yaml', '5', 'configuration of glyphd'],
]

foreach page : md2man.found() ? man_pages : []
  custom_target(
    input: page[0],
    output: page[1] + '.' + page[2],
    command: [
      find_program('../tools/man_page.py'),
      md2man,
      '@INPUT@',
      page[1],
      page[2],
      page[3],
      meson.project_version(),
    ],
    capture: true,
    install: true,
    install_dir: get_option('mandir') / 'man' + page[2],
  )
endforeach
