/* A hub on the fake clock and the fake wires, with all between a payload and a port real. */
#pragma once

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include "display/command.h"
#include "display/hub.h"
#include "display/operations.h"
#include "fake_clock.h"
#include "fake_port.h"

/* 2026-01-15 12:00:00 UTC. */
#define NOON (1768478400 * SECOND)
#define RIG_TEST(test) cmocka_unit_test_setup_teardown(test, rig_set_up, rig_tear_down)
#define ONE_BUS "buses: {b: {type: serial, device: /wire/0, baud: 38400}}\n"
/* The display d, with more keys. */
#define ONE_DISPLAY(keys) ONE_BUS "displays: {d: {model: sc4dlitea, bus: b, uid: 1, " keys "}}"

extern struct hub hub;
/* Each as "event:page ", since the last rig_take_events(). */
const char *rig_take_events(void);

int rig_set_up(void **state);
int rig_tear_down(void **state);

/* The first call loads, and later ones reload. */
void rig_configure(const char *yaml);
/* The same, and then starts the hub and lets the first pictures out. */
void rig_run(const char *yaml);
/* Stops the hub, and leaves the wires and the clock as they are. */
void rig_stop(void);
void rig_set_zone(const char *zone);

/* These act on the display d, and must succeed. */
struct display *rig_display(void);
void rig_set(const char *page, const char *payload);
void rig_remove(const char *page);
void rig_notify(const char *payload);
void rig_light(const char *payload);
void rig_command(const char *payload);
/* Publishes on that page's topic. */
void rig_feed(const char *page, const char *payload);
void rig_publish(const char *topic, const char *payload);
/* As after a new connection. */
void rig_replay(const char *topic, const char *payload);
/* Lets messages reach the pages that saved state has brought. All others need no call. */
void rig_connect(void);
/* The name of the page that is showing, or "". */
const char *rig_page(void);
/* What uid 1 on the first wire shows, after time for a few frames. */
const char *rig_shown(void);

/* Seeded, and the same everywhere. */
void random_seed(uint64_t seed);
int random_below(int limit);
