/* A display as the reader sees it, and whether its picture may stand. */
#pragma once

#include "ledger.h"
#include "wire.h"

enum {
	ICON_WIDTH = 8
};

struct watch {
	const char *name;
	int modules[WIRE_MODULES], module_count;
	bool is_off;
	struct sight sight;
	char reading[READING_SIZE];

	micros started_at; /* the daemon */
	micros moved_at;   /* when it last got other modules */
	micros excused_at; /* when something last came that may cut any pass */
	micros dark_since; /* the wire's settled time when it last went blank */

	/* The picture may stand until then, unless the ledger has another version. */
	micros stands_until;
	long version;
	bool is_counted;

	struct ledger ledger;
};

/* Looks at its modules, and returns whether they show another picture. */
bool watch_look(struct watch *watch);
/* As segments or dots, whichever the board has. */
void read_cells(char reading[READING_SIZE], const uint32_t *cells, int count);
bool watch_has_room_for_icon(const struct watch *watch);
/* Whether it shows no digit, or what is true now. */
bool watch_may_stand(struct watch *watch);
/* Whether it is blank, a mark, or all of something that was true at that time or later. */
bool watch_is_whole(const struct watch *watch, micros since);
