#include "story.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

struct story story;

static uint64_t state;
static struct {
	micros at;
	char text[1000];
} lines[1000];
static int line_count;

void story_begin(uint64_t seed, bool is_told)
{
	story = (struct story){.is_told = is_told};
	state = seed * 0x9E3779B97F4A7C15U;
	line_count = 0;
}

__attribute__((format(printf, 1, 0))) static void add_line(const char *format, va_list arguments)
{
	if (!story.is_told || story.breach)
		return;
	int index = line_count++ % LENGTH(lines);

	lines[index].at = story.now;
	vsnprintf(lines[index].text, sizeof(lines[index].text), format, arguments);
}

void story_tell(const char *format, ...)
{
	va_list arguments;

	va_start(arguments, format);
	add_line(format, arguments);
	va_end(arguments);
}

void story_fail(enum breach breach, const char *format, ...)
{
	va_list arguments;

	va_start(arguments, format);
	add_line(format, arguments);
	va_end(arguments);
	if (!story.breach)
		story.breach = breach;
}

void story_print(int count)
{
	if (count > LENGTH(lines))
		count = LENGTH(lines);
	for (int i = line_count > count ? line_count - count : 0; i < line_count; i++)
		printf("%9.3f  %s\n", (double)lines[i % LENGTH(lines)].at / 1e6,
		       lines[i % LENGTH(lines)].text);
}

int dice(int limit)
{
	state = state * 6364136223846793005U + 1442695040888963407U;
	return (int)((state >> 33) % (unsigned)limit);
}

bool one_in(int count)
{
	return dice(count) == 0;
}

void append(char *buffer, int size, const char *format, ...)
{
	size_t used = strlen(buffer);
	va_list arguments;

	va_start(arguments, format);
	vsnprintf(buffer + used, size - used, format, arguments);
	va_end(arguments);
}
