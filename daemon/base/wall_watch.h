/* Tells when local time jumps: the system clock was set, or the time zone was changed. */
#pragma once

struct wall_watch;

struct wall_watch *wall_watch_new(void (*jumped)(void *data), void *data);
void wall_watch_free(struct wall_watch *watch);
