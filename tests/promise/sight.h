/* What is lit on a display, and what a person would read in it. */
#pragma once

#include "story.h"

enum {
	SIGHT_WIDTH = 256,
	READING_SIZE = 200,
	OWN_TEXT_SIZE = 31
};

/* A cell of segments. Bits 0 to 5 are a to f. On a matrix a cell is a column, bit 0 at the top. */
enum {
	LIT_MIDDLE = 0xC0, /* both halves of g */
	LIT_UPPER_RIGHT_DIAGONAL = 0x400,
	LIT_LOWER_LEFT_DIAGONAL = 0x800,
	LIT_LOWER_UPRIGHT = 0x1000,
	LIT_LOWER_RIGHT_DIAGONAL = 0x2000,
	LIT_POINT = 0x4000,
	LIT_COLON = 0x8000,
	LIT_APOSTROPHE = 0x10000,
};

struct sight {
	char own_text[OWN_TEXT_SIZE]; /* in the module's font, instead of the cells */
	micros own_scroll_began;      /* 0 while that text stands */
	int width;
	uint32_t cells[SIGHT_WIDTH];
};

/* The segments of a name such as "bc". */
uint32_t sight_segments(const char *names);
/* The usual shape of a digit, a minus or a space. */
uint32_t sight_shape(char character);

/*
 * A reading holds digits, spaces and . , : ' - _ as they look, ^ for a top bar, and ? for any
 * other shape. It is blind to letters, so an S may read as 5.
 */
void read_segments(char reading[READING_SIZE], const uint32_t *cells, int count);
void read_dots(char reading[READING_SIZE], const uint32_t *columns, int count);
void read_own_text(char reading[READING_SIZE], const char *text);
bool has_digit(const char *reading);
