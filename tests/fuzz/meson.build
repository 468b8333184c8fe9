# Only tests/fuzz/run builds these, with clang. They are declared always, for the linter's sake.
foreach name : ['bound', 'command', 'config', 'content', 'state']
  executable(
    'fuzz_' + name,
    'fuzz_' + name + '.c',
    'fuzz.c',
    '../../daemon/api/describe.c',
    include_directories: [includes, include_directories('..')],
    link_whole: rig,
    link_with: core,
    dependencies: test_dependencies,
    link_args: '-fsanitize=fuzzer',
    build_by_default: false,
  )
endforeach
