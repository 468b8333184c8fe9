/* The process's one event loop. */
#pragma once

#include <systemd/sd-event.h>

sd_event *loop_get(void);
void loop_free(void);
/* For calls into the loop that fail only through a bug of ours or exhaustion. */
void loop_check(int result);

struct watch;

/* The descriptor stays the caller's, who frees the watch before closing it. */
struct watch *watch_new(int fd, uint32_t events, void (*ready)(void *data, uint32_t events),
			void *data);
void watch_set(struct watch *watch, uint32_t events);
/* Takes NULL, and may be called from the watch's own callback. */
void watch_free(struct watch *watch);
