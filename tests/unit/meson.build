# cmocka 2 warns about names whose successors cmocka 1 lacks.
test_dependencies = core_dependencies + declare_dependency(
  dependencies: dependency('cmocka'),
  compile_args: '-DCMOCKA_DISABLE_DEPRECATION_WARNINGS',
)
rig = static_library(
  'rig',
  'chains.c',
  'fake_clock.c',
  'fake_job.c',
  'fake_port.c',
  'rig.c',
  'sights.c',
  'sensors.c',
  include_directories: includes,
  dependencies: test_dependencies,
)
with_rig = {
  'include_directories': includes,
  'link_whole': rig,
  'link_with': core,
  'dependencies': test_dependencies,
}

names = ['numbers', 'pacing', 'pages', 'queue', 'readers', 'retiring', 'saved_state', 'time', 'typed', 'week']
names += ['topics', 'view']
names += ['ports']
names += ['cells', 'dots']
names += ['bound_values', 'conditions', 'week_of_sensors']
foreach name : names
  test(
    name,
    executable('test_' + name, 'test_' + name + '.c', kwargs: with_rig),
    workdir: meson.project_source_root(),
    timeout: 600,
  )
endforeach

# It stands in for the session itself.
mqtt_sources = ['test_mqtt.c']
foreach name : ['browser', 'copies', 'filters', 'findings', 'subscriptions', 'values']
  mqtt_sources += '../../daemon/api/mqtt/' + name + '.c'
endforeach
with_library = {'dependencies': test_dependencies + [dependency('libmosquitto')]}
test('mqtt', executable('test_mqtt', mqtt_sources, kwargs: with_rig + with_library))

# The real GPIO port on the fake clock. The test stands in for the lines.
test(
  'waveforms',
  executable(
    'test_waveforms',
    'test_waveforms.c',
    'fake_clock.c',
    gpio_sources,
    include_directories: includes,
    link_with: core,
    dependencies: test_dependencies,
  ),
)

# The same pacing test, on a bus that counts its gap from the start of a frame.
faulty_bus = custom_target(
  input: '../../daemon/bus/bus.c',
  output: 'faulty_bus.c',
  command: ['sed', 's/ + bus->wire_time + / + /', '@INPUT@'],
  capture: true,
)
test(
  'pacing can fail',
  find_program('pacing-can-fail'),
  args: executable('test_pacing_faulty', 'test_pacing.c', faulty_bus, kwargs: with_rig),
  timeout: 600,
)
