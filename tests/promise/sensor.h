/* A configured page that follows a topic, and the program that publishes there. */
#pragma once

#include "ledger.h"
#include "samples.h"

enum sensor_kind {
	SENSOR_PLAIN,
	SENSOR_WITH_UNIT,
	SENSOR_TEXT,
	SENSOR_DURATION,
	SENSOR_COUNTDOWN,
};

struct sensor {
	char name[16]; /* of its page and its topic; empty while it is not configured */
	struct ledger *ledger;
	enum sensor_kind kind;
	bool has_show_if, has_valid_if;
	struct style style;

	bool is_hidden, is_invalid;
	bool was_shown;	  /* show_if last held; saved state may recall that for a later page */
	bool knows_unit;  /* the daemon has seen watts */
	bool may_relearn; /* after an edit, it may take another unit for the first */
	/* The last message, so that another style can be applied to it. */
	enum {
		SENT_NOTHING,
		SENT_AMOUNT,
		SENT_KILOWATTS,
		SENT_WORDS
	} sent;
	struct amount amount;
	micros at;
};

struct publication {
	char topic[32], payload[64];
};

/* Each of these brings the ledger up to date. */

/* Adds, restyles or removes its page, as before a reload. */
void sensor_edit(struct sensor *sensor, const char *name, struct ledger *ledger);
struct publication sensor_send(struct sensor *sensor, struct amount amount);
/* Turns a condition, or sends the amount if it has none. */
struct publication sensor_signal(struct sensor *sensor, struct amount amount);

/* Appends its page, if it has one. */
void sensor_write(const struct sensor *sensor, char *yaml, int size);
