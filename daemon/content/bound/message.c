#include "content/bound/message.h"

#include <string.h>

#include "base/decode.h"
#include "base/text.h"
#include "content/payload.h"

/* Returns how many commas part the members of the outermost object, and leaves their places. */
static size_t find_commas(const char *text, size_t *places)
{
	size_t count = 0;
	bool quoted = false;
	int depth = 0;

	for (const char *at = text; *at; at++) {
		if (*at == '\\' && at[1])
			at++;
		else if (*at == '"')
			quoted = !quoted;
		else if (!quoted && *at == ',' && depth == 1)
			places[count++] = at - text;
		else if (!quoted)
			depth += (*at == '{' || *at == '[') - (*at == '}' || *at == ']');
	}
	return count;
}

/* The members before the flaw, which may still tell whose message it is. NULL if there are none. */
static cJSON *parse_sound_part(const char *text)
{
	AUTO_FREE size_t *commas = xcalloc(strlen(text), sizeof(*commas));
	cJSON *longest = NULL;

	for (size_t low = 0, high = find_commas(text, commas); low < high;) {
		size_t middle = (low + high) / 2;
		AUTO_FREE char *part = xformat("%.*s}", (int)commas[middle], text);
		cJSON *tree = json_parse(part, JSON_FOREIGN, &(struct error){0});

		if (tree) {
			cJSON_Delete(longest);
			longest = tree;
			low = middle + 1;
		} else {
			high = middle;
		}
	}
	return longest;
}

void message_read(struct message *message)
{
	if (message->text || message->fault.kind)
		return;
	message->topic_hash = text_hash(message->topic, strlen(message->topic));
	message->payload_hash =
		text_hash(message->payload, MIN(message->length, BOUND_PAYLOAD_MAX + 1));
	if (message->length > BOUND_PAYLOAD_MAX) {
		refuse(&message->fault, ERROR_TOO_LARGE, "the payload is larger than 64 KiB");
		return;
	}
	const char *text = message->text =
		text_decode(message->payload, message->length, &message->fault);

	if (text && payload_is_json(text)) {
		message->tree = json_parse(text, JSON_FOREIGN, &message->fault);
		if (!message->tree)
			message->tree = parse_sound_part(text);
	} else if (text && payload_may_be_list(text)) {
		/* If not, it is text such as [OK]. */
		message->tree = json_parse(text, JSON_FOREIGN, &(struct error){0});
	}
}

bool message_is_json(const struct message *message)
{
	return message->tree && !message->fault.kind;
}

void message_free(struct message *message)
{
	cJSON_Delete(message->tree);
	free(message->text);
}
