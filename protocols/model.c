#include "protocols/model.h"

#include <string.h>

extern const struct model sc4dlitea, scdm168, quartron, sled, mr400, tm1637, max7219, ht16k33;

const struct model *const models[] = {
	&sc4dlitea, &scdm168, &quartron, &sled, &mr400, &tm1637, &max7219, &ht16k33, NULL,
};

const struct rate *model_rate(const struct model *model, int baud)
{
	for (const struct rate *rate = model->rates; rate->baud; rate++)
		if (rate->baud == baud)
			return rate;
	return NULL;
}

int model_gap_us(const struct model *model, int baud)
{
	const struct rate *rate = model_rate(model, baud);
	return (rate ? rate : model->rates)->gap_us;
}

bool model_has_address(const struct model *model, enum port_type port)
{
	return model->addressing && (model->addressing->ports & PORT_BIT(port));
}

int settings_width(const struct settings *settings)
{
	return settings->modules * settings->geometry.width;
}

static bool same_value(const struct value *a, const struct value *b)
{
	return a->given == b->given && a->number == b->number && a->length == b->length &&
	       memcmp(a->bytes, b->bytes, a->length) == 0;
}

bool settings_equal(const struct settings *a, const struct settings *b)
{
	for (int i = 0; i < PARAMETERS_MAX; i++)
		if (!same_value(&a->options[i], &b->options[i]))
			return false;
	return a->board == b->board && a->modules == b->modules &&
	       memcmp(a->addresses, b->addresses, sizeof(a->addresses)) == 0;
}

int64_t own_font_pass_us(const struct settings *settings, const char *text)
{
	const struct own_font *font = settings->model->own_font;
	int length = (int)strlen(text);

	if (!font || length <= font->still)
		return 0;
	return (length * font->columns + settings->geometry.width) * font->step_us(settings);
}
