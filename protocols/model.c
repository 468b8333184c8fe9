#include "protocols/model.h"

#include <string.h>

extern const struct model sc4dlitea, scdm168, quartron, sled, mr400;

const struct model *const models[] = {&sc4dlitea, &scdm168, &quartron, &sled, &mr400, NULL};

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

int64_t own_font_pass_us(const struct settings *settings, const char *text)
{
	const struct own_font *font = settings->model->own_font;
	int length = (int)strlen(text);

	if (!font || length <= font->still)
		return 0;
	return (length * font->columns + settings->model->width) * font->step_us(settings);
}
