/* What can be asked of a display, through either door. A refusal changes nothing. */
#pragma once

#include "display/display.h"

bool display_set_page(struct display *display, const char *name, const char *payload,
		      struct error *error);
/* The same, but the page may follow topics within mqtt.browse. */
bool display_set_following_page(struct display *display, const char *name, const char *payload,
				struct error *error);
/* Removing what is not there succeeds, as it may have just ended by itself. */
bool display_remove_page(struct display *display, const char *name, struct error *error);
bool display_notify(struct display *display, const char *payload, struct error *error);
/* Dismisses all for NULL. */
void display_dismiss(struct display *display, const char *id);
bool display_set_light(struct display *display, const char *payload, struct error *error);
