#include "bus/queue.h"

#include <stdio.h>
#include <string.h>

#define RETRY SECOND
enum {
	URGENT_RUN_MAX = 4
};

/* Where a batch can come from: a lane, or the commands. */
enum {
	SOURCE_ORDERS = LANE_COUNT,
	SOURCE_NONE
};

struct order {
	struct list link;
	struct panel *panel;
	struct picture *before; /* what was wanted when the command came */
	int first, count;
	bool takes_over;
	struct frame frames[];
};

void queue_init(struct queue *queue, void (*wake)(void *owner), void *owner)
{
	*queue = (struct queue){.wake = wake, .owner = owner};
	list_init(&queue->panels);
	list_init(&queue->orders);
	for (int lane = 0; lane < LANE_COUNT; lane++)
		list_init(&queue->lanes[lane]);
}

static void tell(struct panel *panel, enum panel_news news)
{
	if (panel->notify)
		panel->notify(panel->owner, news);
}

/* A panel that waits already keeps its place, unless this lane is quicker. */
static void enqueue(struct panel *panel, enum lane lane)
{
	struct queue *queue = panel->queue;

	if (panel->alerting)
		lane = LANE_URGENT;
	/* A newer picture waits behind commands; finish_batch() calls this again after them. */
	if (panel->resting || panel->orders || !panel_is_dirty(panel, queue->dimming)) {
		list_remove(&panel->lane_link);
		panel->alerting &= panel->orders > 0;
	} else if (!list_linked(&panel->lane_link) || lane < panel->lane) {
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

/* A retired panel's farewell must not land on top of its successor's picture. */
static void displace(struct panel *retired, const struct panel_config *config)
{
	/* A module without an address takes every byte on its line. */
	bool all = !config->addresses[0] || !retired->config.addresses[0];

	for (int i = 0; i < retired->config.modules; i++)
		if (all || memchr(config->addresses, retired->config.addresses[i], config->modules))
			retired->modules[i].displaced = true;
}

struct panel *queue_add_panel(struct queue *queue, const struct panel_config *config,
			      void (*notify)(void *owner, enum panel_news news), void *owner)
{
	struct panel *panel = xcalloc(1, sizeof(*panel) + config->modules * sizeof(struct module));

	panel->config = *config;
	panel->notify = notify;
	panel->owner = owner;
	panel->queue = queue;
	panel->asked_at = panel->set_up_at = NEVER;
	panel->timer = timer_new(TIMER_ORDINARY, on_panel_timer, panel);
	panel_doubt(panel, MODULE_OPENED);
	LIST_EACH (other, &queue->panels, struct panel, link)
		if (!other->notify)
			displace(other, config);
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

bool queue_order(struct panel *panel, int first, int count, const struct frame *frames,
		 bool takes_over, struct error *error)
{
	struct queue *queue = panel->queue;

	if (queue->order_count == ORDERS_MAX)
		return refuse(error, ERROR_FULL, "%d commands already wait for this bus",
			      ORDERS_MAX);

	struct order *order = xmalloc(sizeof(*order) + count * sizeof(*frames));
	*order = (struct order){
		.panel = panel, .first = first, .count = count, .takes_over = takes_over};
	memcpy(order->frames, frames, count * sizeof(*frames));
	order->before = xcalloc(panel->config.modules, sizeof(*order->before));
	for (int i = 0; i < panel->config.modules; i++)
		order->before[i] = panel->modules[i].wanted;
	list_append(&queue->orders, &order->link);
	queue->order_count++;
	panel->orders++;
	return true;
}

static void order_free(struct order *order)
{
	order->panel->orders--;
	order->panel->queue->order_count--;
	list_remove(&order->link);
	free(order->before);
	free(order);
}

void queue_retire(struct panel *panel)
{
	panel->notify = NULL;
	queue_set_refresh(panel, 0);
	enqueue(panel, LANE_CHANGE);
	free_if_finished(panel);
}

static bool is_waiting(const struct queue *queue, int source)
{
	return !list_empty(source == SOURCE_ORDERS ? &queue->orders : &queue->lanes[source]);
}

bool queue_has_work(const struct queue *queue)
{
	for (int source = 0; source < SOURCE_NONE; source++)
		if (is_waiting(queue, source))
			return true;
	return queue->batch.panel != NULL;
}

/*
 * Notifications go first, but only a few in a row. The other turns go round a fixed rota, so
 * changes and commands alternate, upkeep gets what is left, and none of them starves.
 */
static int choose_source(struct queue *queue)
{
	static const int rota[] = {LANE_CHANGE, SOURCE_ORDERS, LANE_CHANGE, SOURCE_ORDERS,
				   LANE_CHANGE, SOURCE_ORDERS, LANE_UPKEEP};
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

static void start_order(struct queue *queue, struct order *order)
{
	struct panel *panel = queue->batch.panel = order->panel;

	panel_encode(panel, order->before, queue->dimming, &queue->batch);
	for (int i = 0; i < order->count; i++) {
		struct module *module = &panel->modules[order->first + i];

		if (module->displaced)
			continue;

		batch_add(&queue->batch, panel->config.addresses[order->first + i],
			  &order->frames[i]);
		if (order->takes_over)
			module->knowledge = MAX(module->knowledge, MODULE_STALE);
	}
	order_free(order);
}

static void start_picture(struct queue *queue, struct panel *panel)
{
	queue->batch.panel = panel;
	panel->alerting = false;
	list_remove(&panel->lane_link);
	panel_encode(panel, NULL, queue->dimming, &queue->batch);
	if (panel->asked_at != NEVER && queue->batch.count)
		meter_count_delay(&queue->meter, clock_now() - panel->asked_at);
	panel->asked_at = NEVER;
}

static struct panel *end_batch(struct queue *queue)
{
	struct panel *panel = queue->batch.panel;

	queue->batch.panel = NULL;
	queue->batch.count = queue->batch.next = 0;
	return panel;
}

static void finish_batch(struct queue *queue)
{
	bool sent = queue->batch.count > 0;
	struct panel *panel = end_batch(queue);

	enqueue(panel, LANE_CHANGE);
	timer_set(panel->timer, panel_refresh_time(panel));
	if (sent && !panel->answered) {
		panel->answered = true;
		panel->fault[0] = 0;
		tell(panel, PANEL_FAULT);
	}
	tell(panel, PANEL_DRAWN);
	free_if_finished(panel);
}

const struct step *queue_peek(struct queue *queue)
{
	while (!queue->batch.panel) {
		int source = choose_source(queue);

		if (source == SOURCE_NONE)
			return NULL;
		if (source == SOURCE_ORDERS)
			start_order(queue, LIST_FIRST(&queue->orders, struct order, link));
		else
			start_picture(queue,
				      LIST_FIRST(&queue->lanes[source], struct panel, lane_link));
		if (queue->batch.count == 0)
			finish_batch(queue);
	}
	return &queue->batch.steps[queue->batch.next];
}

void queue_step_sent(struct queue *queue)
{
	const struct step *step = &queue->batch.steps[queue->batch.next++];

	if (step->frame.dims)
		queue->dimming[step->address] = step->dimming;
	if (queue->batch.next == queue->batch.count)
		finish_batch(queue);
}

void queue_drop_orders(struct queue *queue)
{
	LIST_EACH (order, &queue->orders, struct order, link) {
		struct panel *panel = order->panel;

		order_free(order);
		enqueue(panel, LANE_CHANGE);
		free_if_finished(panel);
	}
}

static void drop_work(struct panel *panel)
{
	LIST_EACH (order, &panel->queue->orders, struct order, link)
		if (order->panel == panel)
			order_free(order);
	list_remove(&panel->lane_link);
	panel->asked_at = NEVER;
	panel->answered = panel->alerting = false;
	panel_doubt(panel, MODULE_OPENED);
}

void queue_step_unanswered(struct queue *queue, const char *reason)
{
	struct panel *panel = end_batch(queue);

	drop_work(panel);
	panel->resting = true;
	timer_set(panel->timer, clock_now() + RETRY);
	if (strcmp(panel->fault, reason) != 0) {
		snprintf(panel->fault, sizeof(panel->fault), "%s", reason);
		tell(panel, PANEL_FAULT);
	}
	free_if_finished(panel);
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
	free(queue->batch.steps);
}
