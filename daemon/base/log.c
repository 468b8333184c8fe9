#include "base/log.h"

#include <stdarg.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

#include "base/text.h"

enum {
	LOG_BURST = 10
};
#define LOG_INTERVAL (30 * SECOND)

static bool verbose_log, to_journal;
static struct {
	void (*make_way)(void *data);
	void *data;
} sharer;

/* The variable is inherited by processes whose output goes elsewhere, so compare it. */
static bool stderr_is_journal(void)
{
	const char *stream = getenv("JOURNAL_STREAM");
	struct stat status;
	char own[48];

	if (!stream || fstat(STDERR_FILENO, &status) < 0)
		return false;
	snprintf(own, sizeof(own), "%ju:%ju", (uintmax_t)status.st_dev, (uintmax_t)status.st_ino);
	return strcmp(stream, own) == 0;
}

void log_init(bool verbose)
{
	verbose_log = verbose;
	to_journal = stderr_is_journal();
}

bool log_is_verbose(void)
{
	return verbose_log;
}

void log_share_terminal(void (*make_way)(void *data), void *data)
{
	sharer.make_way = make_way;
	sharer.data = data;
}

static const char *label(int priority)
{
	return priority == LOG_ERR ? "error: " : priority == LOG_WARNING ? "warning: " : "";
}

PRINTF(3, 0)
static void write_line(int priority, unsigned dropped, const char *format, va_list arguments)
{
	char message[1024], note[48] = "", time_of_day[16];
	time_t now = (time_t)(clock_wall() / SECOND);
	struct tm local;

	vsnprintf(message, sizeof(message), format, arguments);
	text_make_printable(message);
	if (dropped)
		snprintf(note, sizeof(note), " (%u such lines left out)", dropped);
	if (sharer.make_way)
		sharer.make_way(sharer.data);
	if (to_journal) {
		fprintf(stderr, "<%d>%s%s\n", priority, message, note);
		return;
	}
	strftime(time_of_day, sizeof(time_of_day), "%T", localtime_r(&now, &local));
	fprintf(stderr, "%s %s%s%s\n", time_of_day, label(priority), message, note);
}

void log_line(int priority, const char *format, ...)
{
	va_list arguments;

	if (priority == LOG_DEBUG && !verbose_log)
		return;
	va_start(arguments, format);
	write_line(priority, 0, format, arguments);
	va_end(arguments);
}

bool limiter_allows(struct limiter *limiter, int burst, usec interval)
{
	usec now = clock_now();

	if (limiter->busy_until - now > (burst - 1) * interval) {
		limiter->dropped++;
		return false;
	}
	limiter->busy_until = MAX(limiter->busy_until, now) + interval;
	return true;
}

void log_limited(struct limiter *limiter, int priority, const char *format, ...)
{
	va_list arguments;

	if (!limiter_allows(limiter, LOG_BURST, LOG_INTERVAL))
		return;
	va_start(arguments, format);
	write_line(priority, limiter->dropped, format, arguments);
	va_end(arguments);
	limiter->dropped = 0;
}
