#include "saved/store.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "base/decode.h"
#include "base/file.h"
#include "base/job.h"
#include "saved/outdated.h"
#include "saved/snapshot.h"

#define SETTLE SECOND
#define INTERVAL (30 * SECOND)
/* Among errno values. */
#define NOT_REGULAR (-1)
#define TOO_LARGE (-2)
enum {
	SET_ASIDE_MAX = 1000
};

struct store {
	struct hub *hub;
	struct observer observer;
	struct timer *timer;
	size_t limit;
	char boot[40];
	char *path;
	char *unusable; /* why the file at path must be set aside before any save, or NULL */
	usec saved_at, due;
	int failure; /* errno of the last save */
	struct save *save;
	char *lines; /* about outdated pages, still to be written; or NULL */
	size_t lines_length;
};

/* One at a time, so that lines and saves reach the disk in order. */
struct save {
	struct store *store;
	char *path;
	char *lines, *text; /* either may be NULL */
	int code;
};

static void schedule(struct store *store, usec when)
{
	store->due = MIN(store->due, when);
	if (!store->save)
		timer_set(store->timer, store->lines ? 0 : store->due);
}

static const char *explain(int code)
{
	if (code == TOO_LARGE)
		return "the pages are too large to be read again; remove some";
	return code == NOT_REGULAR ? "not a regular file" : strerror(code);
}

static void report(struct store *store, const char *path, int code)
{
	if (code && code != store->failure)
		log_error("cannot save the state to %s: %s; the displays go on", path,
			  explain(code));
	else if (!code && store->failure)
		log_info("the state is being saved again");
	bool differs = code != store->failure;
	store->failure = code;
	if (differs)
		news_send(&store->hub->observers, (struct news){.kind = NEWS_HEALTH});
	if (code)
		schedule(store, store->saved_at + INTERVAL);
}

/* Moves an unusable file to a name that is free. Returns 0 or an errno value. */
static int set_aside(struct store *store)
{
	for (int i = 1; store->unusable && i <= SET_ASIDE_MAX; i++) {
		AUTO_FREE char *aside = xformat("%s.unusable-%d", store->path, i);

		if (access(aside, F_OK) == 0)
			continue;
		if (rename(store->path, aside) == 0)
			log_warning("set %s aside as %s: %s", store->path, aside, store->unusable);
		else if (errno != ENOENT)
			return errno;
		free(store->unusable);
		store->unusable = NULL;
	}
	return store->unusable ? EEXIST : 0;
}

static void write_files(void *data)
{
	struct save *save = data;
	AUTO_FREE char *outdated = outdated_path(save->path);

	/* Somebody may well name /dev/null, which must not be replaced. */
	if (file_is_special(save->path)) {
		save->code = NOT_REGULAR;
		return;
	}
	/* Whatever keeps this from the disk keeps the next save too, which reports it. */
	if (save->lines)
		file_append(outdated, save->lines);
	if (!save->text)
		return;
	save->code = file_replace(save->path, save->text);
	if (!save->code)
		unlink(outdated);
}

static void on_written(void *data)
{
	struct save *save = data;
	struct store *store = save->store;

	store->save = NULL;
	if (save->text)
		report(store, save->path, save->code);
	schedule(store, NEVER);
	free(save->path);
	free(save->lines);
	free(save->text);
	free(save);
	news_send(&store->hub->observers, (struct news){.kind = NEWS_IDLE});
}

/* Returns the text to save, or NULL after saying why there is none. */
static char *take_snapshot(struct store *store)
{
	int code = store->path ? set_aside(store) : 0;
	char *text = store->path && !code ? snapshot_write(store->hub, store->boot) : NULL;

	store->due = NEVER;
	store->saved_at = clock_now();
	if (text && strlen(text) <= store->limit) {
		outdated_reset(store->hub);
		return text;
	}
	report(store, store->path, text ? TOO_LARGE : code);
	free(text);
	return NULL;
}

static void on_timer(void *data)
{
	struct store *store = data;
	char *text = clock_now() >= store->due ? take_snapshot(store) : NULL;

	if (!text && !store->lines) {
		news_send(&store->hub->observers, (struct news){.kind = NEWS_IDLE});
		return;
	}
	store->save = xmalloc(sizeof(*store->save));
	*store->save = (struct save){store, xstrdup(store->path), store->lines, text};
	store->lines = NULL;
	store->lines_length = 0;
	job_start(write_files, on_written, store->save);
}

static void note_outdated(struct store *store, const struct news *news)
{
	AUTO_FREE char *line =
		outdated_line(news->display, deck_find(&news->display->deck, news->page, false));
	size_t length = strlen(line);

	store->lines = xresize(store->lines, store->lines_length + length + 1, 1);
	memcpy(store->lines + store->lines_length, line, length + 1);
	store->lines_length += length;
	schedule(store, NEVER);
}

static void hear(void *data, const struct news *news)
{
	struct store *store = data;

	if (!store->path)
		return;
	if (news->kind == NEWS_OUTDATED)
		note_outdated(store, news);
	else if (news->kind == NEWS_SAVE_NOW)
		store_flush(store);
	else if (news->kind == NEWS_SAVE && store->due == NEVER)
		schedule(store, MAX(clock_now() + SETTLE, store->saved_at + INTERVAL));
}

struct store *store_new(struct hub *hub, size_t limit)
{
	struct store *store = xmalloc(sizeof(*store));
	AUTO_FREE char *boot = NULL;
	size_t length;

	*store = (struct store){.hub = hub, .limit = limit, .saved_at = -INTERVAL, .due = NEVER};
	store->timer = timer_new(TIMER_ORDINARY, on_timer, store);
	if (file_read("/proc/sys/kernel/random/boot_id", sizeof(store->boot), &boot, &length) == 0)
		snprintf(store->boot, sizeof(store->boot), "%.36s", boot);
	news_subscribe(&hub->observers, &store->observer, hear, store);
	return store;
}

/* Reads the file at a new path: into the hub, or with NULL only to see if it may be replaced. */
static void take_path(struct store *store, const char *path, struct hub *hub)
{
	AUTO_FREE char *bytes = NULL;
	struct error error = {0};
	size_t length;

	free(store->path);
	free(store->unusable);
	free(store->lines);
	store->lines = NULL;
	store->lines_length = 0;
	store->path = path ? xstrdup(path) : NULL;
	store->unusable = NULL;
	int code = path && !file_is_special(path) ? file_read(path, store->limit, &bytes, &length)
						  : ENOENT;
	if (code == ENOENT || code == ENOTDIR)
		return;

	AUTO_FREE char *text = code ? NULL : text_decode(bytes, length, &error);
	if (text && snapshot_read(hub, text, store->boot, &error))
		return;
	store->unusable = code ? xformat("it cannot be read: %s", strerror(code))
			  : error.kind == ERROR_CONFLICT
				  ? xstrdup(error.message)
				  : xformat("it is damaged: %s", error.message);
	code = set_aside(store);
	if (code)
		log_error("cannot set %s aside (%s), and will not overwrite it: %s", path,
			  strerror(code), store->unusable);
}

void store_open(struct store *store, const char *path)
{
	take_path(store, path, store->hub);
	outdated_reset(store->hub);
	if (path)
		outdated_drop(store->hub, path);
	if (!snapshot_needs_stop(store->hub))
		return;

	/* Before any newer value can come, or a crash would bring these back. */
	AUTO_FREE char *text = take_snapshot(store);
	struct save save = {store, store->path, NULL, text};
	write_files(&save);
	if (text)
		report(store, save.path, save.code);
}

void store_move(struct store *store, const char *path)
{
	if (text_equal(path, store->path))
		return;
	take_path(store, path, NULL);
	store_flush(store);
}

void store_flush(struct store *store)
{
	schedule(store, 0);
}

bool store_is_busy(const struct store *store)
{
	return store->save || store->lines || store->due == 0;
}

const char *store_fault(const struct store *store)
{
	return store->failure ? explain(store->failure) : NULL;
}

void store_free(struct store *store)
{
	list_remove(&store->observer.link);
	timer_free(store->timer);
	free(store->path);
	free(store->unusable);
	free(store->lines);
	free(store);
}
