#include "display/light.h"

#include <time.h>

#include "base/fields.h"
#include "content/payload.h"

static bool read_json(struct light *light, const char *payload, struct error *error)
{
	AUTO_JSON cJSON *object = json_parse(payload, JSON_STRICT, error);
	struct fields fields = fields_open(object, "the light", error);
	const cJSON *state = fields_get(&fields, "state");
	const cJSON *brightness = fields_get(&fields, "brightness");
	/* Home Assistant sends these whatever a light supports. */
	fields_get(&fields, "transition");
	fields_get(&fields, "flash");

	if (state && !parse_boolean(json_text(state), &light->on))
		refuse(error, ERROR_INVALID, "state must be ON or OFF");
	light->brightness = (int)read_integer(brightness, 1, 100, light->brightness, error);
	if (fields_close(&fields) && !state && !brightness)
		refuse(error, ERROR_INVALID, "the light needs a state or a brightness");
	return !error->kind;
}

static bool read_plain(struct light *light, const char *payload, struct error *error)
{
	AUTO_FREE char *plain = payload_plain(payload);
	AUTO_FREE char *word = text_trim(plain);

	return parse_boolean(word, &light->on) ||
	       refuse(error, *word ? ERROR_INVALID : ERROR_MALFORMED,
		      "the light takes ON, OFF, or JSON with state and brightness");
}

bool light_read(struct light *light, const char *payload, struct error *error)
{
	struct light wanted = *light;

	if (!(payload_is_json(payload) ? read_json : read_plain)(&wanted, payload, error))
		return false;
	*light = wanted;
	return true;
}

/* Local time, counted so that each night begins at a multiple of a day. */
static usec night_time(const struct night_config *night, usec wall)
{
	time_t seconds = (time_t)(wall / SECOND);
	struct tm local;

	localtime_r(&seconds, &local);
	return wall + local.tm_gmtoff * SECOND - night->from + 2 * DAY;
}

static usec night_length(const struct night_config *night)
{
	return (night->to - night->from + DAY) % DAY;
}

int64_t night_number(const struct night_config *night, usec wall)
{
	if (!night->enabled)
		return NO_NIGHT;
	usec time = night_time(night, wall);
	return time % DAY < night_length(night) ? time / DAY : NO_NIGHT;
}

usec night_holds(const struct night_config *night, usec wall)
{
	/* Daylight saving starts and ends on a quarter of an hour everywhere. */
	const usec quarter = 15 * MINUTE;

	if (!night->enabled)
		return NEVER;
	usec into = night_time(night, wall) % DAY, length = night_length(night);
	return MIN((into < length ? length : DAY) - into, quarter - wall % quarter);
}

struct light night_overlay(const struct night_config *night, struct light light)
{
	light.on &= !night->off;
	if (night->brightness)
		light.brightness = night->brightness;
	return light;
}
