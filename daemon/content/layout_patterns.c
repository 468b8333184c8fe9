/* What a display shows to tell which one it is, and how it is wired. */
#include <stdio.h>

#include "base/memory.h"
#include "content/draft.h"
#include "content/font.h"
#include "content/layout.h"

enum {
	BLOCK = 8
};

void layout_name(struct strip *strip, const struct settings *settings, const char *name)
{
	layout_text(strip, settings, name);
	/* Without a glyph to stand in for letters, the name would be blank. */
	if (strip->warning && !medium_of(settings)->has_glyph(settings, '_'))
		layout_text(strip, settings, "8.8.8.8.");
}

static void push_block_number(struct strip *strip, int number)
{
	uint32_t columns[FONT_COLUMNS_MAX];
	int end = strip->count + BLOCK;
	char digits[16];

	snprintf(digits, sizeof(digits), "%d", number % 100);
	for (const char *digit = digits; *digit; digit++) {
		int width = digits[1] ? font_narrow(*digit, columns) : font_5x7(*digit, columns);

		strip_push(strip, 0);
		for (int x = 0; x < width; x++)
			strip_push(strip, columns[x]);
	}
	while (strip->count < end)
		strip_push(strip, 0);
}

/* In blocks of eight columns: an F, an arrow that points up, and then each block's number. */
static void set_blocks(struct strip *strip, const struct settings *settings)
{
	static const uint8_t columns[] = {0xFF, 0x09, 0x09, 0x09, 0x01, 0x01, 0x00, 0x00,
					  0x00, 0x08, 0x0C, 0xFE, 0xFF, 0xFE, 0x0C, 0x08};
	int width = settings_width(settings);

	strip_reset(strip);
	for (int x = 0; x < width && x < (int)COUNT(columns); x++)
		strip_push(strip, columns[x]);
	while (strip->count + BLOCK <= width)
		push_block_number(strip, strip->count / BLOCK + 1);
}

/* 1.234, or 12:34 on a board without points. */
static void set_digits(struct strip *strip, const struct settings *settings)
{
	const struct geometry *geometry = &settings->geometry;
	char text[TEXT_MAX + 1], *to = text;

	for (int i = 1; i <= MIN(settings_width(settings), TEXT_MAX - 1); i++) {
		*to++ = (char)('0' + i % 10);
		if (i == (geometry->points ? 1 : geometry->colon_after))
			*to++ = geometry->points ? '.' : ':';
	}
	*to = 0;
	layout_text(strip, settings, text);
}

void layout_test_pattern(struct strip *strip, const struct settings *settings)
{
	if (settings->geometry.kind == CELLS_DOTS)
		set_blocks(strip, settings);
	else
		set_digits(strip, settings);
}
