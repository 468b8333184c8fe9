# Without the product's include paths, the reader cannot share anything with it.
reader = static_library(
  'reader',
  'account.c',
  'accounts.c',
  'boards.c',
  'chips.c',
  'commands.c',
  'ledger.c',
  'main.c',
  'modules.c',
  'reader.c',
  'samples.c',
  'script.c',
  'sensor.c',
  'sight.c',
  'site.c',
  'story.c',
  'truth.c',
  'watch.c',
  'wire.c',
)
promise = executable(
  'promise',
  'driver.c',
  '../unit/fake_clock.c',
  '../unit/fake_job.c',
  include_directories: includes,
  link_whole: reader,
  link_with: core,
  link_args: ['-Wl,--wrap=log_line', '-Wl,--wrap=log_limited'],
  dependencies: core_dependencies,
)
# Eight seeds for each board.
test('promise', promise, args: ['1', '168'], timeout: 600)
