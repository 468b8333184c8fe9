core_sources += files(
  'snapshot_read.c',
  'snapshot_write.c',
  'store.c',
)
