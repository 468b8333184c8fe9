#include "content/decimal.h"

#include <ctype.h>
#include <stdint.h>
#include <string.h>

#include "base/memory.h"

/* A sum of digit[i] x 10^(low + i). Until it is carried, a digit may be any int. */
struct sum {
	int *digit;
	int low, count;
};

static struct sum sum_new(int low, int high)
{
	return (struct sum){xcalloc(high - low, sizeof(int)), low, high - low};
}

static struct sum sum_read(const char *numeral)
{
	int sign = *numeral == '-' ? -1 : 1;
	const char *digits = numeral + (sign < 0);
	int whole = (int)strcspn(digits, ".e"), length = (int)strcspn(digits, "e");
	int high = whole + (digits[length] ? (int)strtol(digits + length + 1, NULL, 10) : 0);
	struct sum sum = sum_new(high - length + (digits[whole] == '.'), high);

	for (int i = sum.count; i > 0; digits++)
		if (*digits != '.')
			sum.digit[--i] = sign * (*digits - '0');
	return sum;
}

/* Brings each digit of sign x sum into 0 to 9. Returns false if that total is negative. */
static bool carry_into(char *digits, const struct sum *sum, int sign)
{
	int carry = 0;

	for (int i = 0; i < sum->count; i++) {
		int total = sign * sum->digit[i] + carry;
		int digit = (total % 10 + 10) % 10;

		digits[i] = (char)digit;
		carry = (total - digit) / 10;
	}
	return carry == 0;
}

/* The sum must cover the units, and have room for its carries. */
static char *sum_print(const struct sum *sum)
{
	AUTO_FREE char *digits = xcalloc(sum->count, 1);
	char *text = xmalloc(sum->count + 3), *to = text;
	int units = -sum->low, first = sum->count - 1, last = 0;

	if (!carry_into(digits, sum, 1)) {
		carry_into(digits, sum, -1);
		*to++ = '-';
	}
	while (first > units && digits[first] == 0)
		first--;
	while (last < units && digits[last] == 0)
		last++;
	for (int i = first; i >= last; i--) {
		if (i == units - 1)
			*to++ = '.';
		*to++ = (char)('0' + digits[i]);
	}
	*to = 0;
	return text;
}

/* Most numbers come without exponent, scale or offset, and need no arithmetic. */
static char *without_needless_zeros(const char *numeral)
{
	bool negative = *numeral == '-';
	const char *start = numeral + negative, *end = strchr(start, 0);
	const char *point = strchr(start, '.');

	while (start[0] == '0' && isdigit((uint8_t)start[1]))
		start++;
	while (point && end > point && (end[-1] == '0' || end[-1] == '.'))
		end--;
	char *text = xstrndup(start - negative, end - start + negative);
	if (negative)
		text[0] = '-';
	return text;
}

char *decimal_compute(const char *numeral, const char *scale, const char *offset)
{
	if (!scale && !offset && !strchr(numeral, 'e'))
		return without_needless_zeros(numeral);

	struct sum a = sum_read(numeral), b = sum_read(scale ? scale : "1");
	struct sum c = sum_read(offset ? offset : "0");
	int low = MIN(MIN(a.low + b.low, c.low), 0);
	int high = MAX(MAX(a.low + a.count + b.low + b.count, c.low + c.count), 0) + 1;
	struct sum total = sum_new(low, high);

	for (int i = 0; i < a.count; i++)
		for (int j = 0; j < b.count; j++)
			total.digit[a.low + i + b.low + j - low] += a.digit[i] * b.digit[j];
	for (int i = 0; i < c.count; i++)
		total.digit[c.low + i - low] += c.digit[i];

	char *text = sum_print(&total);
	free(a.digit);
	free(b.digit);
	free(c.digit);
	free(total.digit);
	return text;
}

int decimal_places(const char *value)
{
	const char *point = strchr(value, '.');

	return point ? (int)strlen(point + 1) : 0;
}

bool decimal_is_zero(const char *value)
{
	return !strpbrk(value, "123456789");
}

static void add_one(char *last)
{
	for (; *last == '9' || *last == '.'; last--)
		if (*last == '9')
			*last = '0';
	++*last;
}

bool decimal_round(char *text, size_t size, const char *value, int places)
{
	bool negative = *value == '-';
	const char *digits = value + negative;
	size_t whole = strcspn(digits, ".");
	int has = decimal_places(digits);
	/* Two spare zeros in front: one takes a carry, the other the sign. */
	size_t length = 2 + whole + (places ? 1 + places : 0);

	if (length >= size)
		return false;
	memset(text, '0', length);
	text[2 + whole] = '.';
	memcpy(text + 2, digits, MIN(strlen(digits), length - 2));
	text[length] = 0;
	if (has > places && digits[whole + 1 + places] >= '5')
		add_one(text + length - 1);

	char *start = text + (text[1] == '0' ? 2 : 1);
	if (negative && !decimal_is_zero(start))
		*--start = '-';
	memmove(text, start, strlen(start) + 1);
	return true;
}
