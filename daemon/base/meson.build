core_sources += files(
  'address.c',
  'decode.c',
  'duration.c',
  'error.c',
  'fields.c',
  'file.c',
  'json.c',
  'list.c',
  'log.c',
  'memory.c',
  'moment.c',
  'take.c',
  'text.c',
  'topic.c',
  'topic_tree.c',
)
daemon_sources += files(
  'clock.c',
  'job.c',
  'loop.c',
  'wall_watch.c',
)
