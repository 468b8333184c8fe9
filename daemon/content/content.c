#include "content/content.h"

char *content_to_payload(const struct content *content)
{
	return content->typed ? xstrdup(content->typed) : cJSON_PrintUnformatted(content->source);
}

void content_free(struct content *content)
{
	cJSON_Delete(content->source);
	free(content->text);
	free(content->typed);
	free(content->number.scale);
	free(content->number.offset);
	free(content->cells);
	following_free(content->following);
	*content = (struct content){0};
}
