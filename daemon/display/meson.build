core_sources += files(
  'command.c',
  'deck.c',
  'display.c',
  'draw.c',
  'feed.c',
  'hub.c',
  'light.c',
  'operations.c',
  'page.c',
  'reconcile.c',
  'seen.c',
  'view.c',
)
