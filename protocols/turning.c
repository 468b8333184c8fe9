#include "protocols/turning.h"

#include <string.h>

/* Where each bit of a cell goes in half a turn. The point is dealt with apart. */
static uint32_t turn_segments(enum cell_kind kind, uint32_t cell)
{
	static const uint8_t places[] = {3, 4, 5, 0, 1, 2, 8, 7, 6, 14, 13, 12, 11, 10, 9};
	uint32_t turned = 0;

	for (size_t bit = 0; bit < sizeof(places); bit++)
		if ((cell & CELL_SEGMENTS) >> bit & 1)
			turned |= 1U
				  << (bit == 6 && kind == CELLS_SEVEN_SEGMENTS ? bit : places[bit]);
	return turned;
}

/*
 * Upside down, a cell's point is at its top left. So a point goes to the cell that follows it, and
 * one after the display's last cell is lost. A colon stands in the middle, and stays.
 */
static void turn_digits(const struct geometry *geometry, const uint32_t *cells, uint32_t before,
			uint32_t *turned)
{
	for (int i = 0; i < geometry->width; i++) {
		int from = geometry->width - 1 - i;
		turned[i] = turn_segments(geometry->kind, cells[from]) |
			    ((from ? cells[from - 1] : before) & CELL_POINT) |
			    (cells[i] & CELL_COLON);
	}
}

static void turn_dots(const struct settings *settings, const uint32_t *cells, uint32_t *turned)
{
	const struct value *options = settings->options;
	int width = settings->geometry.width;

	for (int dot = 0; dot < width * BLOCK_SIDE; dot++) {
		int x = dot / BLOCK_SIDE, y = dot % BLOCK_SIDE;
		if (!(cells[x] >> y & 1))
			continue;
		if (options[OPTION_UPSIDE_DOWN].number) {
			x = width - 1 - x;
			y = BLOCK_SIDE - 1 - y;
		}

		int block = x - x % BLOCK_SIDE;
		int across =
			options[OPTION_MIRROR].number ? BLOCK_SIDE - 1 - (x - block) : x - block;
		if (options[OPTION_TRANSPOSE].number)
			turned[block + y] |= 1U << across;
		else
			turned[block + across] |= 1U << y;
	}
}

static bool flips(const struct settings *settings)
{
	return settings->options[OPTION_MIRROR].number ||
	       settings->options[OPTION_TRANSPOSE].number;
}

static void turn(const struct settings *settings, const struct picture *picture,
		 const struct picture *left, uint32_t *turned)
{
	const struct geometry *geometry = &settings->geometry;

	if (!settings->options[OPTION_UPSIDE_DOWN].number && !flips(settings))
		memcpy(turned, picture->cells, sizeof(picture->cells));
	else if (geometry->kind == CELLS_DOTS)
		turn_dots(settings, picture->cells, turned);
	else
		turn_digits(geometry, picture->cells, left ? left->cells[geometry->width - 1] : 0,
			    turned);
}

struct turned turn_module(const struct change *changes, int module)
{
	const struct change *change = &changes[module];
	struct turned turned = {0};

	turn(change->settings, change->last, module ? change[-1].last : NULL, turned.last);
	turn(change->settings, change->next, module ? change[-1].next : NULL, turned.next);
	return turned;
}

const char *turning_check(const struct settings *settings)
{
	return flips(settings) && settings->geometry.kind != CELLS_DOTS
		       ? "mirror and transpose need a board that is a matrix"
		       : NULL;
}
