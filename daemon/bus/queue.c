#include "bus/queue.h"

#include <stdio.h>
#include <string.h>

#include "protocols/frame.h"

#define RETRY SECOND

enum {
	URGENT_RUN_MAX = 4
};

/* Where a batch can come from: a lane, or the commands. */
enum {
	SOURCE_COMMANDS = LANE_COUNT,
	SOURCE_NONE
};

struct waiting_command {
	struct list link;
	struct panel *panel;
	const struct command_type *type;
	struct value arguments[PARAMETERS_MAX];
	int module;
	struct picture before[]; /* what was wanted when it came */
};

void queue_init(struct queue *queue, void (*wake)(void *owner), void *owner)
{
	*queue = (struct queue){.wake = wake, .owner = owner};
	list_init(&queue->panels);
	list_init(&queue->commands);
	for (int lane = 0; lane < LANE_COUNT; lane++)
		list_init(&queue->lanes[lane]);
}

static void tell(struct panel *panel, enum panel_news news)
{
	if (panel->notify)
		panel->notify(panel->owner, news);
}

static bool is_quicker(enum lane lane, enum lane other)
{
	return lane != other && (lane == LANE_URGENT || other == LANE_UPKEEP);
}

/* A panel that waits already keeps its place, unless this lane is quicker. */
static void enqueue(struct panel *panel, enum lane lane)
{
	struct queue *queue = panel->queue;

	if (panel->alerting)
		lane = LANE_URGENT;
	/* A newer picture waits behind commands; finish_batch() calls this again after them. */
	bool blocked = panel->resting || panel->commands;
	if (blocked || !panel_is_dirty(panel, queue->dimming)) {
		if (!blocked && panel->taken_at == NEVER)
			panel->taken_at = clock_now();
		list_remove(&panel->lane_link);
		panel->alerting &= panel->commands > 0;
	} else if (!list_linked(&panel->lane_link) || is_quicker(lane, panel->lane)) {
		panel->lane = lane;
		list_append(&queue->lanes[lane], &panel->lane_link);
	}
}

static void free_if_finished(struct panel *panel)
{
	if (panel->notify || panel_is_waiting(panel) || panel->queue->batch.panel == panel)
		return;
	list_remove(&panel->link);
	timer_free(panel->timer);
	free(panel);
}

static void on_panel_timer(void *data)
{
	struct panel *panel = data;

	panel->resting = false;
	panel->set_up_at = NEVER;
	panel_doubt(panel, MODULE_STALE);
	enqueue(panel, LANE_UPKEEP);
	panel->queue->wake(panel->queue->owner);
}

struct panel *queue_add_panel(struct queue *queue, const struct settings *settings,
			      void (*notify)(void *owner, enum panel_news news), void *owner)
{
	struct panel *panel =
		xcalloc(1, sizeof(*panel) + settings->modules * sizeof(struct module));

	panel->settings = *settings;
	panel->notify = notify;
	panel->owner = owner;
	panel->queue = queue;
	panel->asked_at = panel->taken_at = panel->set_up_at = NEVER;
	panel->timer = timer_new(TIMER_ORDINARY, on_panel_timer, panel);
	panel_doubt(panel, MODULE_OPENED);
	LIST_EACH (other, &queue->panels, struct panel, link)
		if (!other->notify)
			panel_displace(other, settings);
	list_append(&queue->panels, &panel->link);
	return panel;
}

void queue_set_refresh(struct panel *panel, usec refresh)
{
	panel->refresh = refresh;
	if (!panel->resting)
		timer_set(panel->timer, panel_refresh_time(panel));
}

void queue_commit(struct panel *panel, enum lane lane, usec asked_at)
{
	struct queue *queue = panel->queue;

	if (panel->changed && list_linked(&panel->lane_link) && panel->lane != LANE_UPKEEP)
		queue->meter.replaced++;
	panel->alerting |= lane == LANE_URGENT;
	enqueue(panel, panel->changed ? lane : LANE_UPKEEP);
	panel->changed = false;
	panel->asked_at = list_linked(&panel->lane_link) ? MIN(panel->asked_at, asked_at) : NEVER;
	queue->wake(queue->owner);
}

bool queue_has_room(const struct queue *queue, struct error *error)
{
	return queue->command_count < COMMANDS_WAITING_MAX ||
	       refuse(error, ERROR_FULL, "%d commands already wait for this bus",
		      COMMANDS_WAITING_MAX);
}

void queue_command(struct panel *panel, const struct command *command, int module)
{
	struct queue *queue = panel->queue;
	struct waiting_command *waiting =
		xmalloc(sizeof(*waiting) + panel->settings.modules * sizeof(struct picture));

	*waiting =
		(struct waiting_command){.panel = panel, .type = command->type, .module = module};
	memcpy(waiting->arguments, command->arguments, sizeof(waiting->arguments));
	for (int i = 0; i < panel->settings.modules; i++)
		waiting->before[i] = panel->modules[i].wanted;
	list_append(&queue->commands, &waiting->link);
	queue->command_count++;
	panel->commands++;
}

static void command_free(struct waiting_command *waiting)
{
	waiting->panel->commands--;
	waiting->panel->queue->command_count--;
	list_remove(&waiting->link);
	free(waiting);
}

void queue_retire(struct panel *panel)
{
	panel->notify = NULL;
	/* A module that did not answer may be back, and still show part of an old number. */
	panel->resting = false;
	queue_set_refresh(panel, 0);
	enqueue(panel, LANE_CHANGE);
	free_if_finished(panel);
}

static bool is_waiting(const struct queue *queue, int source)
{
	return !list_empty(source == SOURCE_COMMANDS ? &queue->commands : &queue->lanes[source]);
}

bool queue_has_work(const struct queue *queue)
{
	for (int source = 0; source < SOURCE_NONE; source++)
		if (is_waiting(queue, source))
			return true;
	return queue->batch.panel != NULL;
}

bool queue_has_dimming(const struct queue *queue)
{
	LIST_EACH (panel, &queue->panels, struct panel, link)
		if (panel_needs_dimming(panel, queue->dimming))
			return true;
	return false;
}

/*
 * Notifications go first, but only a few in a row. The other turns go round a fixed rota, so
 * changes and commands alternate, upkeep gets what is left, and none of them starves.
 */
static int choose_source(struct queue *queue)
{
	static const int rota[] = {LANE_CHANGE, SOURCE_COMMANDS, LANE_CHANGE, SOURCE_COMMANDS,
				   LANE_CHANGE, SOURCE_COMMANDS, LANE_UPKEEP};
	bool urgent = is_waiting(queue, LANE_URGENT);

	if (urgent && queue->urgent_run < URGENT_RUN_MAX) {
		queue->urgent_run++;
		return LANE_URGENT;
	}
	queue->urgent_run = 0;
	for (size_t i = 0; i < COUNT(rota); i++) {
		int source = rota[queue->rota_next];

		queue->rota_next = (queue->rota_next + 1) % COUNT(rota);
		if (is_waiting(queue, source))
			return source;
	}
	return urgent ? LANE_URGENT : SOURCE_NONE;
}

static void start_command(struct queue *queue, struct waiting_command *waiting)
{
	struct panel *panel = waiting->panel;

	batch_begin(&queue->batch, panel);
	panel_encode(panel, waiting->before, queue->dimming, &queue->batch);
	for (int i = 0; i < panel->settings.modules; i++) {
		struct module *module = &panel->modules[i];
		struct command command = {waiting->type, waiting->arguments, &panel->settings,
					  panel->settings.addresses[i]};
		if (module->displaced || (waiting->module != EVERY_MODULE && waiting->module != i))
			continue;
		command.type->encode(&command, frames_add(&queue->batch.frames, command.address));
		if (command.type->effect == COMMAND_TAKES_OVER)
			module_doubt(module, MODULE_STALE);
	}
	command_free(waiting);
}

static void start_picture(struct queue *queue, struct panel *panel)
{
	batch_begin(&queue->batch, panel);
	panel->alerting = false;
	panel->taken_at = MIN(panel->taken_at, clock_now());
	list_remove(&panel->lane_link);
	panel_encode(panel, NULL, queue->dimming, &queue->batch);
	if (panel->asked_at != NEVER && queue->batch.frames.count)
		meter_count_delay(&queue->meter, clock_now() - panel->asked_at);
	panel->asked_at = NEVER;
}

static struct panel *end_batch(struct queue *queue)
{
	struct panel *panel = queue->batch.panel;

	queue->batch.panel = NULL;
	queue->batch.frames.count = queue->batch.next = 0;
	queue->batch.unanswered = false;
	return panel;
}

static void drop_work(struct panel *panel)
{
	LIST_EACH (waiting, &panel->queue->commands, struct waiting_command, link)
		if (waiting->panel == panel)
			command_free(waiting);
	list_remove(&panel->lane_link);
	panel->asked_at = NEVER;
	panel->answered = panel->alerting = false;
	panel_doubt(panel, MODULE_OPENED);
}

/* The joined modules that do answer would show part of a number, so they are blanked at once. */
static void finish_unanswered(struct panel *panel)
{
	bool joined = panel->settings.addresses[1] != 0;

	drop_work(panel);
	panel->resting = !joined || panel->blanked;
	panel_set_blanked(panel, joined);
	if (panel->resting)
		timer_set(panel->timer, clock_now() + RETRY);
	enqueue(panel, LANE_CHANGE);
}

static void finish_answered(struct panel *panel, bool sent)
{
	if (sent)
		panel_set_blanked(panel, false);
	enqueue(panel, LANE_CHANGE);
	timer_set(panel->timer, panel_refresh_time(panel));
	if (sent && !panel->answered) {
		panel->answered = true;
		panel->fault[0] = 0;
		tell(panel, PANEL_FAULT);
	}
	tell(panel, PANEL_DRAWN);
}

static void finish_batch(struct queue *queue)
{
	bool sent = queue->batch.frames.count > 0, unanswered = queue->batch.unanswered;
	struct panel *panel = end_batch(queue);

	if (unanswered)
		finish_unanswered(panel);
	else
		finish_answered(panel, sent);
	free_if_finished(panel);
}

const struct frame *queue_peek(struct queue *queue)
{
	while (!queue->batch.panel) {
		int source = choose_source(queue);

		if (source == SOURCE_NONE)
			return NULL;
		if (source == SOURCE_COMMANDS)
			start_command(queue,
				      LIST_FIRST(&queue->commands, struct waiting_command, link));
		else
			start_picture(queue,
				      LIST_FIRST(&queue->lanes[source], struct panel, lane_link));
		if (queue->batch.frames.count == 0)
			finish_batch(queue);
	}
	return &queue->batch.frames.frame[queue->batch.next];
}

void queue_frame_sent(struct queue *queue)
{
	const struct frame *frame = &queue->batch.frames.frame[queue->batch.next++];

	if (frame->dims)
		queue->dimming[frame->address] = frame->dimming;
	if (queue->batch.next == queue->batch.frames.count)
		finish_batch(queue);
}

void queue_drop_commands(struct queue *queue)
{
	LIST_EACH (waiting, &queue->commands, struct waiting_command, link) {
		struct panel *panel = waiting->panel;

		command_free(waiting);
		enqueue(panel, LANE_CHANGE);
		free_if_finished(panel);
	}
}

void queue_frame_unanswered(struct queue *queue, const char *reason)
{
	struct batch *batch = &queue->batch;
	struct panel *panel = batch->panel;
	uint8_t address = batch->frames.frame[batch->next].address;

	if (!batch->unanswered && strcmp(panel->fault, reason) != 0) {
		snprintf(panel->fault, sizeof(panel->fault), "%s", reason);
		tell(panel, PANEL_FAULT);
	}
	batch->unanswered = true;
	while (batch->next < batch->frames.count &&
	       batch->frames.frame[batch->next].address == address)
		batch->next++;
	if (batch->next == batch->frames.count)
		finish_batch(queue);
}

void queue_drop_waiting(struct queue *queue)
{
	LIST_EACH (panel, &queue->panels, struct panel, link) {
		drop_work(panel);
		free_if_finished(panel);
	}
}

void queue_drop(struct queue *queue)
{
	end_batch(queue);
	queue_drop_waiting(queue);
}

void queue_redraw(struct queue *queue, enum knowledge knowledge)
{
	LIST_EACH (panel, &queue->panels, struct panel, link) {
		panel_doubt(panel, knowledge);
		enqueue(panel, LANE_UPKEEP);
	}
}

void queue_free(struct queue *queue)
{
	queue_drop(queue);
	batch_free(&queue->batch);
}
