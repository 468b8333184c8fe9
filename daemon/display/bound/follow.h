/* What messages do to a page: its value, its conditions, and its place in the rotation. */
#pragma once

#include "display/deck.h"

/* For a page from the API: refuses a topic that mqtt.browse does not cover. Takes NULL. */
bool follow_check_browse(const struct following *following, const struct mqtt_config *mqtt,
			 struct error *error);
/*
 * Brings a page in line with its content, its feeds and the configuration, after any of them was
 * replaced. It keeps what came through a binding that is still the same.
 */
void follow_attach(struct deck *deck, struct page *page, struct instant at);

enum outcome {
	OUTCOME_NOTHING,
	OUTCOME_UPDATE,
	OUTCOME_SAVE, /* and something changed that must outlive even a crash */
};

/* The message must have been read, and came at that instant. */
enum outcome follow_message(struct deck *deck, struct page *page, const struct message *message,
			    struct instant at);
