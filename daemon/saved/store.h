/* Keeps a hub's saved state in a file, written off the loop and seldom enough for an SD card. */
#pragma once

#include "display/hub.h"

struct store;

enum {
	STATE_FILE_MAX = 256 * 1024 * 1024
};

/* A file larger than limit is neither read nor written. */
struct store *store_new(struct hub *hub, size_t limit);
/* Restores from the file into a hub that has not started. With NULL nothing is ever saved. */
void store_open(struct store *store, const char *path);
/* Saves to another file from now on, or to none. */
void store_move(struct store *store, const char *path);
/* Saves now. NEWS_IDLE follows when it is done. */
void store_flush(struct store *store);
bool store_is_busy(const struct store *store);
/* Why the last save failed, or NULL. */
const char *store_fault(const struct store *store);
/* It must not be busy. */
void store_free(struct store *store);
