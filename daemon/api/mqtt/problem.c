#include "api/mqtt/problem.h"

#include "base/text.h"

/* Home Assistant keeps no attributes beyond 16 KiB, and nobody reads that much. */
enum {
	REASONS_MAX = 8
};

struct reasons {
	char *text;
	int count;
};

void refusal_set(struct refusal *refusal, const char *topic, const struct error *error)
{
	refusal_clear(refusal);
	*refusal = (struct refusal){xstrdup(topic),
				    xformat("refused %.200s: %s", topic, error->message)};
	text_make_printable(refusal->reason);
}

void refusal_clear(struct refusal *refusal)
{
	free(refusal->topic);
	free(refusal->reason);
	*refusal = (struct refusal){0};
}

bool refusal_is_answered(const struct refusal *refusal, const char *topic)
{
	if (!refusal->topic)
		return false;
	const char *rest = topic ? text_after(topic, refusal->topic) : "";

	/* What was refused may be a topic without its last level. */
	return text_equal(rest, "") || text_equal(rest, "/set");
}

static void add_reason(struct reasons *reasons, const char *reason)
{
	if (!reason || reasons->count++ >= REASONS_MAX)
		return;
	AUTO_FREE char *before = reasons->text;
	reasons->text = before ? xformat("%s; %s", before, reason) : xstrdup(reason);
}

char *problem_payload(const cJSON *state, const struct refusal *refusal)
{
	const char *fault = json_text(cJSON_GetObjectItem(state, "reason"));
	const char *bus = json_text(cJSON_GetObjectItem(state, "bus"));
	AUTO_FREE char *offline = fault ? xformat("offline on the bus %s: %s", bus, fault) : NULL;
	struct reasons reasons = {0};
	cJSON *problem = cJSON_CreateObject();
	const cJSON *warning;

	add_reason(&reasons, offline);
	add_reason(&reasons, refusal->reason);
	cJSON_ArrayForEach (warning, cJSON_GetObjectItem(state, "warnings"))
		add_reason(&reasons, json_text(warning));
	if (reasons.count > REASONS_MAX)
		json_add_format(problem, "reason", "%s; and %d more", reasons.text,
				reasons.count - REASONS_MAX);
	else
		json_add_text(problem, "reason", reasons.text);
	free(reasons.text);
	return json_finish(problem);
}
