#include "api/request.h"

#include "base/decode.h"
#include "content/payload.h"
#include "display/command.h"
#include "display/operations.h"

static bool dismiss(struct display *display, const char *id, const char *payload,
		    struct error *error)
{
	AUTO_FREE char *plain = payload_plain(payload);

	if (payload_is_json(payload))
		return refuse(error, ERROR_INVALID,
			      "dismiss takes an id as plain text, or nothing");
	display_dismiss(display, id ? id : *plain ? plain : NULL);
	return true;
}

bool request_apply(struct display *display, const struct request *request, struct error *error)
{
	if (request->length > PAYLOAD_MAX)
		return refuse(error, ERROR_TOO_LARGE, "the payload is larger than 16 KiB");
	AUTO_FREE char *payload = text_decode(request->payload, request->length, error);
	if (!payload)
		return false;

	switch (request->action) {
	case ACTION_SET_PAGE:
		if (request->empty_removes && payload_is_empty(payload))
			return display_remove_page(display, request->name, error);
		if (request->may_follow)
			return display_set_following_page(display, request->name, payload, error);
		return display_set_page(display, request->name, payload, error);
	case ACTION_REMOVE_PAGE:
		return display_remove_page(display, request->name, error);
	case ACTION_NOTIFY:
		return display_notify(display, payload, error);
	case ACTION_DISMISS:
		return dismiss(display, request->name, payload, error);
	case ACTION_SET_LIGHT:
		return display_set_light(display, payload, error);
	case ACTION_COMMAND:
		break;
	}
	return display_command(display, payload, error);
}

void request_refused(struct context *context, enum door door, const char *where,
		     const struct error *error)
{
	context->refusals[door]++;
	log_limited(&context->refusal_limiter, LOG_NOTICE, "refused %.200s: %s", where,
		    error->message);
}
