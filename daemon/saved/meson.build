core_sources += files(
  'outdated.c',
  'snapshot_read.c',
  'snapshot_write.c',
  'store.c',
)
