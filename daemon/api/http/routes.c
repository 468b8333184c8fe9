#include "api/http/routes.h"

#include <string.h>

#include "api/catalogue.h"
#include "api/describe.h"
#include "api/http/access.h"
#include "api/http/streams.h"
#include "api/metrics.h"
#include "api/mqtt/browser.h"
#include "api/request.h"
#include "api/status.h"
#include "assets.h"
#include "base/decode.h"

enum {
	SEGMENT_SIZE = 3 * ID_MAX + 1
};

/* What the path's placeholders stood for. */
struct target {
	struct display *display;
	char names[2][SEGMENT_SIZE];
	int count;
};

struct route {
	const char *method, *pattern;
	void (*get)(struct exchange *exchange, const struct target *target);
	enum action action; /* for the other methods */
	bool is_public;
};

static void respond(struct exchange *exchange, const char *type, const char *text,
		    enum MHD_ResponseMemoryMode ownership)
{
	exchange->response = MHD_create_response_from_buffer(strlen(text), (void *)text, ownership);
	MHD_add_response_header(exchange->response, MHD_HTTP_HEADER_CONTENT_TYPE, type);
}

static void respond_json(struct exchange *exchange, cJSON *tree)
{
	AUTO_FREE char *text = json_finish(tree);

	/* The line end keeps a shell's prompt off the reply. */
	respond(exchange, "application/json", xformat("%s\n", text), MHD_RESPMEM_MUST_FREE);
}

static const char *wanted_display(const struct exchange *exchange)
{
	return MHD_lookup_connection_value(exchange->connection, MHD_GET_ARGUMENT_KIND, "display");
}

static void get_web_page(struct exchange *exchange, const struct target *target)
{
	respond(exchange, "text/html; charset=utf-8", asset_page, MHD_RESPMEM_PERSISTENT);
	/* Only the view without controls may be framed, so no site can steer a click onto one. */
	MHD_add_response_header(exchange->response, "Content-Security-Policy",
				wanted_display(exchange) ? ASSET_PAGE_POLICY
							 : ASSET_PAGE_POLICY
					"; frame-ancestors 'none'");
	MHD_add_response_header(exchange->response, "Referrer-Policy", "no-referrer");
}

static void get_health(struct exchange *exchange, const struct target *target)
{
	bool healthy = status_is_healthy(exchange->context);
	cJSON *health = cJSON_CreateObject();

	/* This needs no token, so it gives no details. */
	json_add_boolean(health, "healthy", healthy);
	if (!healthy)
		json_add_text(health, "error",
			      "a port or the broker is not connected; see /v1/status");
	exchange->status = healthy ? MHD_HTTP_OK : MHD_HTTP_SERVICE_UNAVAILABLE;
	respond_json(exchange, health);
}

static void get_openapi(struct exchange *exchange, const struct target *target)
{
	respond(exchange, "application/json", asset_openapi, MHD_RESPMEM_PERSISTENT);
}

static void get_metrics(struct exchange *exchange, const struct target *target)
{
	respond(exchange, "text/plain; version=0.0.4; charset=utf-8",
		metrics_render(exchange->context), MHD_RESPMEM_MUST_FREE);
}

static void get_status(struct exchange *exchange, const struct target *target)
{
	respond_json(exchange, status_describe(exchange->context));
}

static void get_models(struct exchange *exchange, const struct target *target)
{
	respond_json(exchange, catalogue_describe());
}

static void get_topics(struct exchange *exchange, const struct target *target)
{
	const char *given =
		MHD_lookup_connection_value(exchange->connection, MHD_GET_ARGUMENT_KIND, "search");
	AUTO_FREE char *bytes = xstrdup(given ? given : "");
	AUTO_FREE char *search = text_decode(bytes, MHD_http_unescape(bytes), &exchange->error);
	char *found = search ? browser_search(exchange->context, search, &exchange->error) : NULL;

	if (found)
		respond(exchange, "application/json", found, MHD_RESPMEM_MUST_FREE);
}

static void get_events(struct exchange *exchange, const struct target *target)
{
	const char *only = wanted_display(exchange);

	if (only && !hub_require(exchange->context->hub, only, &exchange->error))
		return;
	exchange->response =
		streams_open(exchange->streams, exchange->connection, only, &exchange->error);
	exchange->is_stream = exchange->response != NULL;
}

/* One state at a time: a tree of thousands would take memory, and keep the wires waiting. */
static void get_displays(struct exchange *exchange, const struct target *target)
{
	struct hub *hub = exchange->context->hub;
	char *text;
	size_t length;
	FILE *out = xopen_text(&text, &length);

	fputc('[', out);
	for (size_t i = 0; i < hub->display_count; i++) {
		AUTO_FREE char *state = json_finish(describe_state(hub->displays[i]));

		fprintf(out, "%s%s", i ? "," : "", state);
		hub_pump(hub);
	}
	fputs("]\n", out);
	fclose(out);
	respond(exchange, "application/json", text, MHD_RESPMEM_MUST_FREE);
}

static void get_state(struct exchange *exchange, const struct target *target)
{
	respond_json(exchange, describe_state(target->display));
}

static void get_light(struct exchange *exchange, const struct target *target)
{
	respond_json(exchange, describe_light(target->display));
}

static void get_page(struct exchange *exchange, const struct target *target)
{
	const struct page *page = deck_find(&target->display->deck, target->names[1], false);

	if (page)
		respond_json(exchange, content_describe(&page->content));
	else
		refuse(&exchange->error, ERROR_NOT_FOUND, "there is no page \"%.40s\"",
		       target->names[1]);
}

static const struct route routes[] = {
	{"PUT", "/v1/displays/{display}", .action = ACTION_SET_PAGE},
	{"GET", "/v1/displays/{display}", get_state},
	{"DELETE", "/v1/displays/{display}", .action = ACTION_REMOVE_PAGE},
	{"PUT", "/v1/displays/{display}/pages/{page}", .action = ACTION_SET_PAGE},
	{"GET", "/v1/displays/{display}/pages/{page}", get_page},
	{"DELETE", "/v1/displays/{display}/pages/{page}", .action = ACTION_REMOVE_PAGE},
	{"POST", "/v1/displays/{display}/notify", .action = ACTION_NOTIFY},
	{"DELETE", "/v1/displays/{display}/notify", .action = ACTION_DISMISS},
	{"DELETE", "/v1/displays/{display}/notify/{id}", .action = ACTION_DISMISS},
	{"PUT", "/v1/displays/{display}/light", .action = ACTION_SET_LIGHT},
	{"GET", "/v1/displays/{display}/light", get_light},
	{"POST", "/v1/displays/{display}/command", .action = ACTION_COMMAND},
	{"GET", "/v1/displays", get_displays},
	{"GET", "/v1/status", get_status},
	{"GET", "/v1/models", get_models},
	{"GET", "/v1/topics", get_topics},
	{"GET", "/v1/events", get_events},
	{"GET", "/openapi.json", get_openapi},
	{"GET", "/metrics", get_metrics},
	{"GET", "/healthz", get_health, .is_public = true},
	{"GET", "/", get_web_page, .is_public = true},
};

/* Decoded only now, so that %2F is no separator and %00 no end. */
static bool take_segment(char name[SEGMENT_SIZE], const char *segment, size_t length)
{
	if (length == 0 || length >= SEGMENT_SIZE)
		return false;
	memcpy(name, segment, length);
	name[length] = 0;
	length = MHD_http_unescape(name);
	return length == strlen(name);
}

static bool match_path(const char *pattern, const char *path, struct target *target)
{
	target->count = 0;
	while (*pattern) {
		if (*pattern != '{') {
			if (*pattern++ != *path++)
				return false;
			continue;
		}
		size_t length = strcspn(path, "/");
		if (!take_segment(target->names[target->count++], path, length))
			return false;
		pattern = strchr(pattern, '}') + 1;
		path += length;
	}
	/* Not even a last slash: a script whose id is empty must not dismiss everything. */
	return !*path;
}

static const char *alias_of(const char *method)
{
	return strcmp(method, "PUT") == 0 ? "POST" : strcmp(method, "GET") == 0 ? "HEAD" : NULL;
}

static const struct route *find_route(struct exchange *exchange, struct target *target)
{
	for (const struct route *route = routes; route < routes + COUNT(routes); route++) {
		if (!match_path(route->pattern, exchange->path, target))
			continue;
		const char *alias = route->get == get_events ? NULL : alias_of(route->method);
		if (text_equal(exchange->method, route->method) ||
		    text_equal(exchange->method, alias))
			return route;
		text_append(exchange->allow, sizeof(exchange->allow), "%s%s%s%s",
			    *exchange->allow ? ", " : "", route->method, alias ? ", " : "",
			    alias ? alias : "");
	}
	return NULL;
}

static void answer_preflight(struct exchange *exchange)
{
	exchange->status = MHD_HTTP_NO_CONTENT;
	exchange->response = MHD_create_response_from_buffer(0, NULL, MHD_RESPMEM_PERSISTENT);
	MHD_add_response_header(exchange->response, "Access-Control-Allow-Methods",
				exchange->allow);
	MHD_add_response_header(exchange->response, "Access-Control-Allow-Headers",
				"Authorization, Content-Type");
}

static void act(struct exchange *exchange, const struct route *route, const struct target *target)
{
	const char *fallback = route->action == ACTION_DISMISS ? NULL : MAIN_PAGE;
	bool has_payload = strcmp(route->method, "DELETE") != 0;
	struct request request = {route->action, target->count > 1 ? target->names[1] : fallback,
				  exchange->body, has_payload ? exchange->length : 0,
				  .may_follow = true};

	if (request_apply(target->display, &request, &exchange->error))
		get_state(exchange, target);
}

static void dispatch(struct exchange *exchange)
{
	struct target target = {0};
	const struct route *route = find_route(exchange, &target);

	if (!access_check_site(exchange))
		return;
	/* A browser sends no token with this question. */
	if (*exchange->allow && text_equal(exchange->method, "OPTIONS") &&
	    access_foreign_origin(exchange)) {
		answer_preflight(exchange);
		return;
	}
	if (!(route && route->is_public) && !access_check_token(exchange))
		return;
	if (!route && *exchange->allow)
		refuse(&exchange->error, ERROR_METHOD, "this route takes %s", exchange->allow);
	else if (!route)
		refuse(&exchange->error, ERROR_NOT_FOUND,
		       "there is no such route; see /openapi.json");
	else if (target.count)
		target.display =
			hub_require(exchange->context->hub, target.names[0], &exchange->error);
	if (!route || exchange->error.kind)
		return;
	if (route->get)
		route->get(exchange, &target);
	else
		act(exchange, route, &target);
}

static void answer_refusal(struct exchange *exchange)
{
	static const unsigned statuses[ERROR_KINDS] = {
		[ERROR_MALFORMED] = 400,   [ERROR_UNAUTHORIZED] = 401, [ERROR_FORBIDDEN] = 403,
		[ERROR_NOT_FOUND] = 404,   [ERROR_METHOD] = 405,       [ERROR_CONFLICT] = 409,
		[ERROR_TOO_LARGE] = 413,   [ERROR_INVALID] = 422,      [ERROR_FULL] = 429,
		[ERROR_UNAVAILABLE] = 503,
	};
	AUTO_FREE char *where = xformat("%.16s %s", exchange->method, exchange->path);
	cJSON *refusal = cJSON_CreateObject();

	request_refused(exchange->context, DOOR_HTTP, where, &exchange->error);
	json_add_text(refusal, "error", exchange->error.message);
	respond_json(exchange, refusal);
	exchange->status = statuses[exchange->error.kind];
	if (exchange->error.kind == ERROR_UNAUTHORIZED)
		MHD_add_response_header(exchange->response, MHD_HTTP_HEADER_WWW_AUTHENTICATE,
					"Bearer");
	if (exchange->error.kind == ERROR_METHOD)
		MHD_add_response_header(exchange->response, MHD_HTTP_HEADER_ALLOW, exchange->allow);
}

void routes_answer(struct exchange *exchange)
{
	const char *origin = access_foreign_origin(exchange);

	exchange->context->requests[DOOR_HTTP]++;
	exchange->status = MHD_HTTP_OK;
	dispatch(exchange);
	if (exchange->error.kind)
		answer_refusal(exchange);
	MHD_add_response_header(exchange->response, MHD_HTTP_HEADER_CACHE_CONTROL, "no-store");
	MHD_add_response_header(exchange->response, "X-Content-Type-Options", "nosniff");
	if (origin)
		MHD_add_response_header(exchange->response, "Access-Control-Allow-Origin", origin);
}
