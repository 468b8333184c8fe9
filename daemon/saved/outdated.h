/*
 * Saves are rare, so after a crash the file may hold a page that was since replaced or removed.
 * The first change to each saved page is therefore noted at once, as a line in a small file beside
 * it, and the next start leaves those pages out.
 */
#pragma once

#include "display/hub.h"

/* The caller frees these two. */
char *outdated_path(const char *state_path);
/* The line for a page that is about to change. */
char *outdated_line(const struct display *display, const struct page *page);

/* Notes that the file holds each page as it is now. */
void outdated_reset(struct hub *hub);
/* Removes the restored pages that have a line. */
void outdated_drop(struct hub *hub, const char *state_path);
