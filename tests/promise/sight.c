#include "sight.h"

#include <string.h>

/* The first of each is the usual one. */
static const struct {
	char reads_as;
	const char *names;
	uint32_t more;
} shapes[] = {
	{' ', ""},
	{'0', "abcdef"},
	{'1', "bc"},
	{'2', "abged"},
	{'3', "abgcd"},
	{'4', "fgbc"},
	{'5', "afgcd"},
	{'6', "afgecd"},
	{'7', "abc"},
	{'8', "abcdefg"},
	{'9', "gfabcd"},
	{'-', "g"},
	{'_', "d"},
	{'^', "a"},
	{'1', "fe"},
	{'7', "fabc"},
	{'0', "abcdef", LIT_UPPER_RIGHT_DIAGONAL | LIT_LOWER_LEFT_DIAGONAL},
	{'1', "bc", LIT_UPPER_RIGHT_DIAGONAL},
	{'3', "abcd", 0x80},
	{'5', "afd", 0x40 | LIT_LOWER_RIGHT_DIAGONAL},
	{'7', "a", LIT_UPPER_RIGHT_DIAGONAL | LIT_LOWER_UPRIGHT},
};

uint32_t sight_segments(const char *names)
{
	uint32_t lit = 0;

	for (; *names; names++)
		lit |= *names == 'g' ? LIT_MIDDLE : 1U << (*names - 'a');
	return lit;
}

uint32_t sight_shape(char character)
{
	for (int i = 0; i < LENGTH(shapes); i++)
		if (shapes[i].reads_as == character)
			return sight_segments(shapes[i].names);
	return sight_segments("adg");
}

static char read_cell(uint32_t lit)
{
	static char known[LIT_POINT];

	for (int i = 0; !known[lit] && i < LENGTH(shapes); i++)
		if (lit == (sight_segments(shapes[i].names) | shapes[i].more))
			known[lit] = shapes[i].reads_as;
	if (!known[lit])
		known[lit] = '?';
	return known[lit];
}

void read_segments(char reading[READING_SIZE], const uint32_t *cells, int count)
{
	char *to = reading;

	for (int i = 0; i < count && to < reading + READING_SIZE - 5; i++) {
		*to++ = read_cell(cells[i] % LIT_POINT);
		if (cells[i] & LIT_POINT)
			*to++ = '.';
		if (cells[i] & LIT_COLON)
			*to++ = ':';
		if (cells[i] & LIT_APOSTROPHE)
			*to++ = '\'';
	}
	*to = 0;
}

/*
 * Dots are read by their strokes, and not from a font. Each row of a glyph is a wide bar (W), has
 * dots on both sides (B), or has them at the left, middle or right. Equal rows count once.
 */
static const char *const outlines[] = {
	"0WBW",	   "1MLMW",   "1MLBMW",	 "1MLM",    "2WRWLW", "2WBRLW", "2WBRMLW",
	"2WBRWLW", "3WRW",    "3WRWRW",	 "3WBRBW",  "4BWR",   "4RBWR",	"3WBRWRBW",
	"5WLWRW",  "5WLWRBW", "6WLWBW",	 "6WBLWBW", "7WR",    "7WRM",	"7WRML",
	"8WBWBW",  "9WBWRW",  "9WBWRBW", "1MLWMW",  "4RWBWR", "6RLWBW", "9WBWRL",
};

static int count_runs(uint32_t bits)
{
	return __builtin_popcount(bits & ~(bits << 1));
}

static char read_row(const uint32_t *columns, int width, int y)
{
	uint32_t row = 0;

	for (int x = 0; x < width; x++)
		row |= (columns[x] >> y & 1) << x;
	if (count_runs(row) != 1)
		return row ? 'B' : ' ';

	int length = __builtin_popcount(row), left = __builtin_ctz(row);
	int right = width - length - left;
	if (length >= 3 && 2 * length > width)
		return 'W';
	return "LMR"[1 + (left > right) - (left < right)];
}

static char read_digit(const uint32_t *columns, int width, int top, int height)
{
	char outline[10] = "", *to = outline;

	if (width < 3 || height < width + 2)
		return '?';
	for (int y = top; y < top + height; y++) {
		char row = read_row(columns, width, y);

		if (to == outline || to[-1] != row)
			*to++ = row;
	}
	for (int i = 0; i < LENGTH(outlines); i++)
		if (strcmp(outlines[i] + 1, outline) == 0)
			return outlines[i][0];
	return '?';
}

static char read_glyph(const uint32_t *columns, int width)
{
	uint32_t rows = 0;

	for (int x = 0; x < width; x++)
		rows |= columns[x];

	int top = __builtin_ctz(rows), height = 32 - __builtin_clz(rows) - top;
	if (width <= 2 && top >= 4)
		return height <= 2 ? '.' : ',';
	if (height == 1)
		return "^^----__"[top];
	if (width <= 2 && count_runs(rows) == 2 && __builtin_popcount(rows) <= 2 * width)
		return ':';
	return read_digit(columns, width, top, height);
}

/* A point or a colon may touch two digits, if it keeps to rows that they leave dark. */
static bool is_wedged(const uint32_t *columns, int x, int count)
{
	return x > 0 && x + 2 < count && columns[x] == columns[x + 1] && columns[x] >= 0x40 &&
	       !(columns[x] & 0x3E) && !(columns[x] & (columns[x - 1] | columns[x + 2]));
}

void read_dots(char reading[READING_SIZE], const uint32_t *columns, int count)
{
	char *to = reading;

	for (int x = 0, end; x < count && to < reading + READING_SIZE - 1; x = end) {
		end = x + 1;
		if (!columns[x]) {
			while (end < count && !columns[end])
				end++;
			if (end - x >= 3)
				*to++ = ' ';
		} else if (is_wedged(columns, x, count)) {
			*to++ = columns[x] & 1 ? ':' : '.';
			end++;
		} else {
			while (end < count && columns[end] && !is_wedged(columns, end, count))
				end++;
			*to++ = read_glyph(columns + x, end - x);
		}
	}
	*to = 0;
}

void read_own_text(char reading[READING_SIZE], const char *text)
{
	for (; *text; text++)
		*reading++ = (char)(strchr("0123456789 .,:'-_", *text) ? *text : '?');
	*reading = 0;
}

bool has_digit(const char *reading)
{
	return strpbrk(reading, "0123456789");
}
