#include "content/guard.h"

#include <ctype.h>
#include <string.h>
#include <utf8proc.h>

#include "base/text.h"

static enum look look_of(const struct guard *guard, uint8_t letter)
{
	return guard->medium->look(guard->settings, letter);
}

static bool has(const struct guard *guard, uint32_t character)
{
	return guard->medium->has_glyph(guard->settings, character);
}

static bool spell_for(const struct guard *guard, uint8_t *letters, const char *text)
{
	return spell(letters, text, guard->medium->has_glyph, guard->settings, guard->warned);
}

static uint8_t *past_joints(const struct guard *guard, uint8_t *letter)
{
	while (look_of(guard, *letter) == LOOK_JOINT)
		letter++;
	return letter;
}

static bool could_be_in_number(const struct guard *guard, uint8_t letter)
{
	return look_of(guard, letter) != LOOK_OTHER || strchr(" +-_", letter);
}

static bool has_letter(const struct guard *guard, const uint8_t *letters)
{
	while (*letters && could_be_in_number(guard, *letters))
		letters++;
	return *letters;
}

static void insert_space(uint8_t *at)
{
	memmove(at + 1, at, strlen((char *)at) + 1);
	*at = ' ';
}

/* Changes the case of a letter that looks like a digit, if that helps. Returns whether it does. */
static bool change_case(const struct guard *guard, uint8_t *letter)
{
	uint8_t other = (uint8_t)spelling_other_case(*letter);

	if (look_of(guard, *letter) != LOOK_DIGIT || !has(guard, other) ||
	    look_of(guard, other) == LOOK_DIGIT)
		return false;
	*letter = other;
	return true;
}

static void change_cases(const struct guard *guard, uint8_t *letters)
{
	for (; *letters; letters++)
		change_case(guard, letters);
}

/* On seven segments 12s would read as 125, and CO2 as C02. */
static void set_apart(const struct guard *guard, uint8_t *letters)
{
	for (uint8_t *letter = letters; *letter; letter++) {
		if (*letter == ',' && spelling_parts_thousands(letters, letter))
			strip_warn(
				guard->warned,
				"a comma before three digits is ambiguous, so it is not shown as a point");
		if (look_of(guard, *letter) != LOOK_DIGIT)
			continue;
		uint8_t *next = past_joints(guard, letter + 1);

		if (look_of(guard, *next) == LOOK_DIGIT && !isdigit(*letter) != !isdigit(*next) &&
		    !change_case(guard, letter))
			insert_space(next);
	}
}

static bool is_comparison(uint32_t character)
{
	return character == '<' || character == '>' || character == u'≤' || character == u'≥';
}

/* After a digit, as in 10², 1½ and 5k. The k of 5km belongs to a unit. */
static bool continues_number(uint32_t character, const char *rest)
{
	return utf8proc_category((int32_t)character) == UTF8PROC_CATEGORY_NO ||
	       (character < 0x80 && strchr("kMG", (int)character) && !isalpha((uint8_t)*rest));
}

/* Without their glyphs, -5, <5 and 5k would be 5, A1 would be 1, and 1h40 would be 1 40. */
static bool loses_meaning(const struct guard *guard, const char *text)
{
	bool stands_in = has(guard, '_');
	bool after_sign = false, after_letter = false, after_digit = false;
	bool had_digit = false, parted = false;

	while (*text) {
		uint32_t character = text_plain(text_next(&text));

		if (text_is_invisible(character))
			continue;
		uint8_t letter =
			spelling_letter(character, guard->medium->has_glyph, guard->settings);

		if (isdigit(letter) && (after_sign || (!stands_in && (after_letter || parted))))
			return true;
		if (!letter && !stands_in && after_digit && continues_number(character, text))
			return true;
		had_digit |= isdigit(letter) != 0;
		parted |= had_digit && !letter;
		after_letter = !letter && character < 0x80 && isalpha((int)character);
		if (letter == ' ' || look_of(guard, letter) == LOOK_JOINT)
			continue;
		after_digit = isdigit(letter);
		after_sign =
			!letter && (character == '-' || (!stands_in && is_comparison(character)));
	}
	return false;
}

static bool has_false_digits_only(const struct guard *guard, const uint8_t *letters)
{
	bool some = false;

	for (; *letters; letters++) {
		if (isdigit(*letters) || !could_be_in_number(guard, *letters))
			return false;
		some |= look_of(guard, *letters) == LOOK_DIGIT;
	}
	return some;
}

bool guard_text(const struct guard *guard, uint8_t *letters, const char *text)
{
	if (!spell_for(guard, letters, text) && loses_meaning(guard, text))
		return false;
	set_apart(guard, letters);
	if (has_false_digits_only(guard, letters))
		change_cases(guard, letters);
	if (has_false_digits_only(guard, letters))
		strip_warn(guard->warned, "the text looks like a number on this display");
	return true;
}

bool guard_unit(const struct guard *guard, uint8_t *letters, const char *unit)
{
	bool whole = spell_for(guard, letters, unit);

	if (look_of(guard, *past_joints(guard, letters)) == LOOK_DIGIT)
		insert_space(letters);
	set_apart(guard, letters);
	return whole;
}

struct label_looks guard_label(const struct guard *guard, uint8_t *letters, const char *label)
{
	struct label_looks looks = {.whole = spell_for(guard, letters, label)};

	change_cases(guard, letters);
	set_apart(guard, letters);
	looks.has_letter = has_letter(guard, letters);
	looks.starts_like_number = could_be_in_number(guard, *past_joints(guard, letters));
	looks.ends_like_number = true;
	for (; *letters; letters++)
		if (look_of(guard, *letters) != LOOK_JOINT)
			looks.ends_like_number = could_be_in_number(guard, *letters);
	return looks;
}
