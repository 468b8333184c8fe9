/*
 * The one owner of what is visible. It runs the deck's turns, steps scrolls and blinking, lets
 * commands take over, and decides what may be left standing. Nothing else sets a picture.
 */
#pragma once

#include "display/deck.h"
#include "display/draw.h"

enum view_state {
	VIEW_STANDING,	/* the current page as it is now, or blank */
	VIEW_LABEL,	/* the page's label, before its value */
	VIEW_SCROLLING, /* one pass of the page as it was when the pass began */
	VIEW_SELF_TEST,
	VIEW_COMMAND, /* a device command drew what is seen */
};

struct view {
	struct deck *deck;
	struct panel *panel;
	enum view_state state;
	struct light light;
	bool online;
	const char *takeover; /* the name of the command that took over, or NULL */
	bool urgent;	      /* a notification's turn began; for the owner to clear */

	/* The rest is private. */
	struct self_test self_test;
	usec turn_end; /* NEVER until a notification has been seen */
	usec duration, notified_at;
	uint64_t label_hash;
	bool contested; /* another page waits for the turn to end */
	bool resumed;	/* this turn was interrupted before */
	bool owed;	/* this turn has yet to show its value */
	bool updated;	/* it got another text to scroll */

	struct strip strip; /* of the label or the pass */
	int step;
	usec step_time, step_at;
	bool cut_short; /* the last pass of digits did not reach its end */

	bool dark;
	usec blink_at;
};

/* It has no panel yet; the owner sets that. */
void view_init(struct view *view, struct deck *deck);

/* These set pictures, which the caller commits. The deck must have been aged. */

/* Brings the view up to this time. */
void view_settle(struct view *view, struct light light, bool online, usec now);
/* Queues a device command for one module or EVERY_MODULE, unless it would save part of a number. */
bool view_command(struct view *view, const struct command *command, int module, usec now,
		  struct error *error);
void view_self_test(struct view *view, const char *command, const struct self_test *test);
/* Sets the last pictures, and lets go of the panel. */
void view_leave(struct view *view, enum on_stop on_stop, struct light light);

/* These take effect at the next view_settle(). */

/* Ends any takeover. */
void view_resume(struct view *view);
/* Ends a takeover that cannot outlast switching off. */
void view_go_dark(struct view *view);
/* Gives the notification that is showing a new turn, without disturbing its scroll. */
void view_replay(struct view *view, usec now);

/* When view_settle() is next due. That may be NEVER until the panel has been drawn. */
usec view_due(const struct view *view);
