/* Inside the daemon, all text is valid UTF-8 without NUL. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "base/memory.h"

enum {
	NAME_MAX_LENGTH = 32,
	NAME_SIZE = NAME_MAX_LENGTH + 1
};
#define NAME_RULE "1 to 32 of A-Z a-z 0-9 _ -"

/* Returns the character at *text and steps past it; 0 at the end. */
uint32_t text_next(const char **text);
/* Writes one character and a NUL. Returns where the NUL is. */
char *text_put(char *to, uint32_t character);
/* Counts characters; combining accents and other invisible ones do not count. */
size_t text_length(const char *text);
bool text_is_invisible(uint32_t character);
/* The plain form of a typographic minus, space, quote, degree sign or digit. */
uint32_t text_plain(uint32_t character);
/* A copy without spaces of any kind at either end. The caller frees. */
char *text_trim(const char *text);

/* Replaces control characters and broken UTF-8 with question marks. */
void text_make_printable(char *text);
bool text_is_name(const char *text);
/* Like strcmp() == 0, where either may be NULL. */
bool text_equal(const char *a, const char *b);
/* What follows the prefix, or NULL if the text does not start with it. */
const char *text_after(const char *text, const char *prefix);
/* Appends to a string in an array of that size, cutting what does not fit. */
PRINTF(3, 4) void text_append(char *text, size_t size, const char *format, ...);

/* FNV-1a. Saved state and device ids hold these, so it must never change. */
uint64_t text_hash(const void *bytes, size_t length);

/* Finds the nearest of some names to a mistyped one. Set wrong, and zero the rest. */
struct suggestion {
	const char *wrong;
	int distance;
	char text[NAME_SIZE + 24]; /* empty, or: ; did you mean "name"? */
};

void suggestion_offer(struct suggestion *suggestion, const char *name);
