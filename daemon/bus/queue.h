/*
 * Decides what a bus sends next. It holds no pictures, only which panels are dirty, and encodes
 * the newest picture at the moment when the wire is free. So a flood builds no backlog.
 */
#pragma once

#include "base/error.h"
#include "bus/meter.h"
#include "bus/panel.h"

enum {
	COMMANDS_WAITING_MAX = 256,
	EVERY_MODULE = -1
};

struct queue {
	struct list panels, lanes[LANE_COUNT], commands;
	int command_count;
	int urgent_run;
	size_t rota_next;
	struct batch batch;
	uint8_t dimming[ADDRESS_COUNT];
	struct meter meter;
	void (*wake)(void *owner); /* there is new work */
	void *owner;
};

void queue_init(struct queue *queue, void (*wake)(void *owner), void *owner);
void queue_free(struct queue *queue);

/* For displays. */

/* It starts blank and due to be drawn. The queue frees it, some time after queue_retire(). */
struct panel *queue_add_panel(struct queue *queue, const struct settings *settings,
			      void (*notify)(void *owner, enum panel_news news), void *owner);
void queue_set_refresh(struct panel *panel, usec refresh);
/* Sends the pictures that were set, at once if the wire is free. asked_at may be NEVER. */
void queue_commit(struct panel *panel, enum lane lane, usec asked_at);
bool queue_has_room(const struct queue *queue, struct error *error);
/* For one module or EVERY_MODULE, behind the pictures set so far. Commit afterwards. */
void queue_command(struct panel *panel, const struct command *command, int module);
/* Its last pictures and commands still go out, unless a new panel has their modules. */
void queue_retire(struct panel *panel);

/* For the bus. */

bool queue_has_work(const struct queue *queue);
/* Whether a module that is dimmed blindly still waits for its change of level. */
bool queue_has_dimming(const struct queue *queue);
/* The frame to send now, or NULL. It stays the same until one of the next three calls. */
const struct frame *queue_peek(struct queue *queue);
void queue_frame_sent(struct queue *queue);
/* Skips the other frames for that module. */
void queue_frame_unanswered(struct queue *queue, const char *reason);
/* Forgets all work, as for a port that is gone. */
void queue_drop(struct queue *queue);
/* The same, but for the batch that has begun. */
void queue_drop_waiting(struct queue *queue);
void queue_drop_commands(struct queue *queue);
/* Has every panel drawn again. */
void queue_redraw(struct queue *queue, enum knowledge knowledge);
