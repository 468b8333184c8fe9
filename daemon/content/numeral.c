#include "content/numeral.h"

#include <ctype.h>
#include <string.h>

#include "base/fields.h"
#include "base/text.h"

#define DIGITS "0123456789"
enum {
	MAGNITUDE_MAX = 400
};

/* Trims, and leaves out invisible marks such as those for writing direction. */
static bool to_ascii(const char *text, char *ascii)
{
	size_t length = 0;
	bool ended = false;

	while (*text) {
		uint32_t character = text_plain(text_next(&text));

		if (character == ' ')
			ended = length > 0;
		if (character == ' ' || text_is_invisible(character))
			continue;
		if (ended || character >= 0x80 || length == NUMERAL_SIZE - 3)
			return false;
		ascii[length++] = (char)tolower((int)character);
	}
	ascii[length] = 0;
	return true;
}

/* How many groups of three follow a first group, as in 12,345,678. */
static int count_groups(const char *text, char separator, const char **end)
{
	size_t first = strspn(text, DIGITS);
	int groups = 0;

	*end = text + first;
	if (first < 1 || first > 3 || *text == '0')
		return 0;
	for (; **end == separator && strspn(*end + 1, DIGITS) == 3; *end += 4)
		groups++;
	return groups;
}

static void remove_character(char *text, char unwanted)
{
	char *to = text;

	for (; *text; text++)
		if (*text != unwanted)
			*to++ = *text;
	*to = 0;
}

/* Leaves at most a decimal point. Returns false where a comma could be read both ways. */
static bool settle_separators(char *digits)
{
	const char *end;
	int groups = count_groups(digits, ',', &end);

	if (groups == 1 && !*end)
		return false;
	if (groups && (!*end || (*end == '.' && !strchr(end, ','))))
		remove_character(digits, ',');
	else if (count_groups(digits, '.', &end) && *end == ',' && !strchr(end, '.'))
		remove_character(digits, '.');

	char *comma = strchr(digits, ',');
	if (comma && isdigit((uint8_t)comma[1]))
		*comma = '.';
	return true;
}

static enum numeral check_syntax(const char *digits)
{
	long whole = (long)strspn(digits, DIGITS), fraction = 0, exponent = 0;
	const char *at = digits + whole;

	if (*at == '.') {
		fraction = (long)strspn(at + 1, DIGITS);
		at += 1 + fraction;
	}
	if (*at == 'e' && isdigit((uint8_t)at[1 + (at[1] == '-' || at[1] == '+')])) {
		char *end;

		exponent = strtol(at + 1, &end, 10);
		at = end;
	}
	if (*at || whole + fraction == 0)
		return NUMERAL_NOT;
	if (exponent > MAGNITUDE_MAX - whole || exponent < fraction - MAGNITUDE_MAX)
		return NUMERAL_OUT_OF_RANGE;
	return NUMERAL_OK;
}

enum numeral numeral_read(const char *text, char numeral[NUMERAL_SIZE])
{
	char ascii[NUMERAL_SIZE - 2];

	if (!to_ascii(text, ascii))
		return NUMERAL_NOT;
	char *digits = ascii + (ascii[0] == '-' || ascii[0] == '+');
	if (!settle_separators(digits))
		return NUMERAL_AMBIGUOUS;

	bool zero = strcspn(digits, "123456789") >= strcspn(digits, "e");
	char *to = numeral;
	if (ascii[0] == '-' && !zero)
		*to++ = '-';
	if (digits[0] == '.')
		*to++ = '0';
	memcpy(to, digits, strlen(digits) + 1);
	return check_syntax(digits);
}

bool check_numeral(enum numeral result, const cJSON *node, const char *text, struct error *error)
{
	if (result == NUMERAL_AMBIGUOUS)
		return refuse_value(
			error, node,
			"\"%.40s\" is ambiguous: write a point before decimals, and nothing between thousands",
			text);
	if (result == NUMERAL_OUT_OF_RANGE)
		return refuse_value(error, node, "the number \"%.40s\" is out of range", text);
	return result == NUMERAL_OK ||
	       refuse_value(error, node, "%s must be a number, not \"%.40s\"", key_of(node), text);
}

char *read_numeral(const cJSON *node, struct error *error)
{
	const char *text = read_text(node, NULL, error);
	char numeral[NUMERAL_SIZE];

	if (!text || !check_numeral(numeral_read(text, numeral), node, text, error))
		return NULL;
	return xstrdup(numeral);
}
