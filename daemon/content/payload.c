#include "content/payload.h"

#include <string.h>

#include "base/json.h"
#include "base/text.h"

bool payload_is_empty(const char *payload)
{
	return !payload[strspn(payload, "\r\n")];
}

static char first_character(const char *payload)
{
	return payload[strspn(payload, " \t\r\n")];
}

bool payload_is_json(const char *payload)
{
	return first_character(payload) == '{';
}

bool payload_may_be_list(const char *payload)
{
	return first_character(payload) == '[';
}

char *payload_plain(const char *payload)
{
	size_t length = strlen(payload);

	if (first_character(payload) == '"') {
		struct error ignored = {0};
		AUTO_JSON cJSON *string = json_parse(payload, JSON_STRICT, &ignored);

		if (string)
			return xstrdup(string->valuestring);
	}
	while (length && strchr("\r\n", payload[length - 1]))
		length--;
	return xstrndup(payload, length);
}

bool is_no_value_word(const char *text)
{
	static const char *const words[] = {"null", "unavailable", "unknown", "nan", "none"};
	AUTO_FREE char *word = text_trim(text);

	for (size_t i = 0; i < COUNT(words); i++)
		if (strcasecmp(word, words[i]) == 0)
			return true;
	return false;
}
