#include "api/http/streams.h"

#include <netinet/in.h>
#include <netinet/tcp.h>
#include <string.h>

#include "api/describe.h"
#include "base/loop.h"

#define GATHER (25 * MILLISECOND)
#define BACKLOG_PAUSE (2 * MILLISECOND)
#define HEARTBEAT (15 * SECOND)
enum {
	STREAMS_MAX = 16,
	DISPLAYS_PER_CHUNK = 32,
	EVENTS_MAX = 64,
	BLOCK_SIZE = 16 * 1024,
	DEAD_MILLISECONDS = 30000
};
enum {
	DIRTY_STATE = 1,
	DIRTY_PICTURE = 2
};

struct stream {
	struct list link;
	struct streams *streams;
	struct MHD_Connection *connection;
	struct watch *hangup;
	char only[NAME_SIZE];
	bool suspended, ended;

	size_t introduced; /* displays whose first state has gone */
	bool listed;
	uint8_t *dirty; /* by the display's index */
	size_t dirty_count, cursor;
	cJSON *events;
	bool heartbeat;

	char *chunk;
	size_t length, sent;
};

struct streams {
	struct context *context;
	struct observer observer;
	struct list all;
	int count;
	struct timer *timer, *heartbeat;
	void (*resumed)(void *data);
	void *data;
};

static bool follows(const struct stream *stream, const struct display *display)
{
	return !*stream->only || strcmp(stream->only, display->config->name) == 0;
}

static void mark(struct stream *stream, const struct display *display, uint8_t flag)
{
	if (!follows(stream, display))
		return;
	stream->dirty_count += !stream->dirty[display->index];
	stream->dirty[display->index] |= flag;
}

static void start_over(struct stream *stream)
{
	const struct hub *hub = stream->streams->context->hub;

	free(stream->dirty);
	stream->dirty = xcalloc(hub->display_count, 1);
	stream->introduced = stream->dirty_count = stream->cursor = 0;
	stream->listed = false;
	for (size_t i = 0; i < hub->display_count; i++)
		mark(stream, hub->displays[i], DIRTY_PICTURE);
}

static bool has_news(const struct stream *stream)
{
	return !stream->listed || stream->dirty_count || stream->events->child || stream->heartbeat;
}

static void put_event(FILE *out, const char *name, cJSON *data)
{
	AUTO_FREE char *text = json_finish(data);

	fprintf(out, "event: %s\ndata: %s\n\n", name, text);
}

static void put_introductions(struct stream *stream, FILE *out, const struct hub *hub)
{
	for (int left = DISPLAYS_PER_CHUNK; stream->introduced < hub->display_count;) {
		const struct display *display = hub->displays[stream->introduced];

		if (follows(stream, display) && left-- == 0)
			return;
		if (follows(stream, display))
			put_event(out, "state", describe_state(display));
		stream->introduced++;
	}
	cJSON *list = cJSON_CreateObject(), *names = json_add_array(list, "displays");
	for (size_t i = 0; i < hub->display_count; i++)
		if (follows(stream, hub->displays[i]))
			json_push_text(names, hub->displays[i]->config->name);
	put_event(out, "displays", list);
	stream->listed = true;
}

static void put_changes(struct stream *stream, FILE *out, const struct hub *hub)
{
	for (int left = DISPLAYS_PER_CHUNK; left > 0 && stream->dirty_count;) {
		size_t index = stream->cursor++ % hub->display_count;
		uint8_t dirty = stream->dirty[index];

		if (dirty & DIRTY_STATE)
			put_event(out, "state", describe_state(hub->displays[index]));
		if (dirty & DIRTY_PICTURE)
			put_event(out, "picture", describe_picture(hub->displays[index]));
		stream->dirty[index] = 0;
		stream->dirty_count -= dirty != 0;
		left -= dirty != 0;
	}
	while (stream->events->child)
		put_event(out, "event", cJSON_DetachItemFromArray(stream->events, 0));
}

static void fill_chunk(struct stream *stream)
{
	struct hub *hub = stream->streams->context->hub;
	FILE *out = xopen_text(&stream->chunk, &stream->length);

	if (!stream->listed)
		put_introductions(stream, out, hub);
	if (stream->listed)
		put_changes(stream, out, hub);
	if (stream->heartbeat)
		fputs(": still here\n\n", out);
	stream->heartbeat = false;
	fclose(out);
	stream->sent = 0;
	hub_pump(hub);
}

static ssize_t on_read(void *data, uint64_t position, char *buffer, size_t size)
{
	struct stream *stream = data;

	if (stream->ended)
		return MHD_CONTENT_READER_END_OF_STREAM;
	if (stream->sent == stream->length) {
		free(stream->chunk);
		stream->chunk = NULL;
		stream->suspended = true;
		MHD_suspend_connection(stream->connection);
		if (has_news(stream))
			timer_set_by(stream->streams->timer,
				     clock_now() + (stream->listed ? GATHER : BACKLOG_PAUSE));
		return 0;
	}
	size = MIN(size, stream->length - stream->sent);
	memcpy(buffer, stream->chunk + stream->sent, size);
	stream->sent += size;
	return (ssize_t)size;
}

static void resume(struct stream *stream)
{
	if (!stream->suspended)
		return;
	stream->suspended = false;
	MHD_resume_connection(stream->connection);
	stream->streams->resumed(stream->streams->data);
}

static void end(struct stream *stream)
{
	watch_free(stream->hangup);
	stream->hangup = NULL;
	stream->ended = true;
	resume(stream);
}

/* The server does not look at a suspended connection, so its slot would stay taken. */
static void on_hangup(void *data, uint32_t events)
{
	end(data);
}

static void on_free(void *data)
{
	struct stream *stream = data;

	stream->streams->count--;
	list_remove(&stream->link);
	watch_free(stream->hangup);
	cJSON_Delete(stream->events);
	free(stream->dirty);
	free(stream->chunk);
	free(stream);
}

static void on_timer(void *data)
{
	struct streams *streams = data;

	LIST_EACH (stream, &streams->all, struct stream, link) {
		if (stream->suspended && has_news(stream)) {
			fill_chunk(stream);
			resume(stream);
		}
	}
}

static void on_heartbeat(void *data)
{
	struct streams *streams = data;

	LIST_EACH (stream, &streams->all, struct stream, link)
		stream->heartbeat = true;
	if (streams->count)
		timer_set(streams->heartbeat, clock_now() + HEARTBEAT);
	on_timer(streams);
}

static void note(struct stream *stream, const struct news *news)
{
	if (news->kind == NEWS_DISPLAYS) {
		start_over(stream);
	} else if (news->kind == NEWS_STATE || news->kind == NEWS_PICTURE) {
		mark(stream, news->display, news->kind == NEWS_STATE ? DIRTY_STATE : DIRTY_PICTURE);
	} else if (news->kind == NEWS_EVENT && follows(stream, news->display) &&
		   cJSON_GetArraySize(stream->events) < EVENTS_MAX) {
		cJSON *event = describe_event(news);

		json_add_text(event, "display", news->display->config->name);
		cJSON_AddItemToArray(stream->events, event);
	}
}

static void hear(void *data, const struct news *news)
{
	struct streams *streams = data;

	LIST_EACH (stream, &streams->all, struct stream, link) {
		note(stream, news);
		if (stream->suspended && has_news(stream))
			timer_set_by(streams->timer, clock_now() + GATHER);
	}
}

/*
 * Left to itself, the kernel would queue megabytes of stale states for a slow viewer, and keep the
 * slot of one that has left the network for a quarter of an hour.
 */
static void limit_backlog(int fd)
{
	setsockopt(fd, IPPROTO_TCP, TCP_NOTSENT_LOWAT, &(int){BLOCK_SIZE}, sizeof(int));
	setsockopt(fd, IPPROTO_TCP, TCP_USER_TIMEOUT, &(int){DEAD_MILLISECONDS}, sizeof(int));
}

struct MHD_Response *streams_open(struct streams *streams, struct MHD_Connection *connection,
				  const char *only, struct error *error)
{
	if (streams->count == STREAMS_MAX) {
		refuse(error, ERROR_UNAVAILABLE, "%d event streams are open already", STREAMS_MAX);
		return NULL;
	}
	struct stream *stream = xmalloc(sizeof(*stream));
	int fd = MHD_get_connection_info(connection, MHD_CONNECTION_INFO_CONNECTION_FD)->connect_fd;

	*stream = (struct stream){
		.streams = streams, .connection = connection, .events = cJSON_CreateArray()};
	snprintf(stream->only, sizeof(stream->only), "%s", only ? only : "");
	limit_backlog(fd);
	stream->hangup = watch_new(fd, EPOLLRDHUP, on_hangup, stream);
	start_over(stream);
	list_append(&streams->all, &stream->link);
	streams->count++;
	timer_set_by(streams->heartbeat, clock_now() + HEARTBEAT);

	struct MHD_Response *response = MHD_create_response_from_callback(
		MHD_SIZE_UNKNOWN, BLOCK_SIZE, on_read, stream, on_free);
	MHD_add_response_header(response, MHD_HTTP_HEADER_CONTENT_TYPE, "text/event-stream");
	/* Tells nginx not to hold events back. */
	MHD_add_response_header(response, "X-Accel-Buffering", "no");
	return response;
}

struct streams *streams_new(struct context *context, void (*resumed)(void *data), void *data)
{
	struct streams *streams = xmalloc(sizeof(*streams));

	*streams = (struct streams){.context = context, .resumed = resumed, .data = data};
	list_init(&streams->all);
	streams->timer = timer_new(TIMER_SHARING, on_timer, streams);
	streams->heartbeat = timer_new(TIMER_SHARING, on_heartbeat, streams);
	news_subscribe(&context->hub->observers, &streams->observer, hear, streams);
	return streams;
}

void streams_end(struct streams *streams)
{
	LIST_EACH (stream, &streams->all, struct stream, link)
		end(stream);
}

void streams_free(struct streams *streams)
{
	list_remove(&streams->observer.link);
	timer_free(streams->timer);
	timer_free(streams->heartbeat);
	free(streams);
}
