#include "content/content.h"

#include "base/text.h"

char *content_to_payload(const struct content *content)
{
	return content->typed ? xstrdup(content->typed) : cJSON_PrintUnformatted(content->source);
}

cJSON *content_describe(const struct content *content)
{
	if (content->printed) {
		cJSON *raw = cJSON_CreateStringReference(content->printed);
		raw->type = cJSON_Raw | cJSON_IsReference;
		return raw;
	}
	if (content->source)
		return cJSON_CreateObjectReference(content->source->child);

	cJSON *object = cJSON_CreateObject();
	cJSON_AddRawToObject(object, "number",
			     json_is_number(content->typed) ? content->typed : content->text);
	return object;
}

bool content_equal(const struct content *a, const struct content *b)
{
	return text_equal(a->typed, b->typed) &&
	       (a->typed || cJSON_Compare(a->source, b->source, false));
}

void content_free(struct content *content)
{
	cJSON_Delete(content->source);
	free(content->printed);
	free(content->text);
	free(content->typed);
	free(content->number.scale);
	free(content->number.offset);
	free(content->cells);
	following_free(content->following);
	*content = (struct content){0};
}
