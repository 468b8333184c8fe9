/*
 * Publishes from dirty flags, when the socket can take it and after the wire has been served. A
 * stalled broker therefore costs no memory, and a flood of values ends on the newest state.
 */
#pragma once

#include "api/context.h"
#include "api/mqtt/session.h"

struct publisher;

struct publisher *publisher_new(struct context *context, struct session *session);
/* Hands all that is queued to the session. stopping adds the last states, and marks displays
 * offline. */
void publisher_free(struct publisher *publisher, bool stopping);

/* Must follow each change of the hub's displays. */
void publisher_index(struct publisher *publisher);
void publisher_note_state(struct publisher *publisher, const struct display *display);
/* A refusal is among the display's problems until it is forgotten, or until the next index. */
void publisher_note_refusal(struct publisher *publisher, const char *name, const char *topic,
			    const struct error *error);
/* After a message was taken on that topic. NULL forgets whatever there is. */
void publisher_forget_refusal(struct publisher *publisher, const struct display *display,
			      const char *topic);
/* Sends every display's discovery and state again, after the delay. */
void publisher_announce(struct publisher *publisher, usec delay);
/* Takes a discovery message that the broker had kept, and takes back what is no longer true. */
void publisher_review(struct publisher *publisher, const char *name,
		      const struct incoming *incoming);
/* Queues a message for a display's event or error topic, and deletes the payload. */
void publisher_post(struct publisher *publisher, const char *display, const char *leaf,
		    cJSON *payload);
/* Empties a retained topic, which it frees. */
void publisher_blank(struct publisher *publisher, char *topic);
/* Empties all that a display left retained under this configuration. */
void publisher_withdraw(struct publisher *publisher, const struct mqtt_config *config,
			const char *display);
/* Call before subscribing, or the broker replays what is about to be emptied. */
void publisher_send_blanks(struct publisher *publisher);

void publisher_wake(struct publisher *publisher);
