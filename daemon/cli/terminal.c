#include "cli/terminal.h"

#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "cli/tile.h"
#include "display/operations.h"

#define GATHER (20 * MILLISECOND)
#define ERASE_RIGHT "\033[K"
#define ERASE_BELOW "\033[J"
#define DELETE_LINES "\033[%dM"
#define ERASE_SCREEN "\033[H\033[2J"
#define HOW_TO_STOP "Ctrl-C stops it."
enum {
	GAP_COLUMNS = 3
};

/* On a terminal the invitation and the displays stay at the bottom, below the log. */
struct terminal {
	struct context *context;
	struct observer observer;
	struct timer *timer;
	char *invitation;
	bool is_tty;
	int columns, lines;		     /* of the window, when last drawn */
	int invitation_lines, display_lines; /* above the cursor */
	uint64_t *printed; /* without a terminal: a hash of each display's last text */
};

static int lines_of(struct display *const *displays, size_t count)
{
	int lines = 0;

	for (size_t i = 0; i < count; i++)
		lines = MAX(lines, tile_lines(displays[i]));
	return lines;
}

/* Side by side, with a blank line below. */
static void put_tiles(const struct terminal *terminal, struct display *const *displays,
		      size_t count)
{
	for (int line = 0; line <= lines_of(displays, count); line++) {
		for (size_t i = 0; i < count; i++) {
			printf("%*s", i ? GAP_COLUMNS : 0, "");
			tile_put_line(displays[i], line, terminal->is_tty);
		}
		puts(terminal->is_tty ? ERASE_RIGHT : "");
	}
}

/* The last column stays empty, as some terminals wrap on reaching it. */
static size_t count_across(struct display *const *displays, size_t count, int columns)
{
	size_t across = 0;

	for (; across < count && tile_columns(displays[across]) < columns; across++)
		columns -= tile_columns(displays[across]) + GAP_COLUMNS;
	return across;
}

static void go_up(int lines)
{
	putchar('\r');
	if (lines)
		printf("\033[%dA", lines);
}

static void put_invitation(struct terminal *terminal)
{
	fputs(terminal->invitation, stdout);
	for (const char *line = terminal->invitation; *line; line = strchr(line, '\n') + 1)
		terminal->invitation_lines +=
			MAX(howmany((int)strcspn(line, "\n"), terminal->columns), 1);
}

/* After a change of size, what was drawn may have wrapped anywhere. */
static void follow_window(struct terminal *terminal)
{
	struct winsize size = {0};

	ioctl(STDOUT_FILENO, TIOCGWINSZ, &size);
	int columns = size.ws_col ? size.ws_col : 80, lines = size.ws_row ? size.ws_row : 24;

	if (terminal->invitation_lines &&
	    (columns != terminal->columns || lines != terminal->lines)) {
		fputs(ERASE_SCREEN, stdout);
		terminal->invitation_lines = terminal->display_lines = 0;
	}
	terminal->columns = columns;
	terminal->lines = lines;
}

/* Draws no more than the window holds, as the cursor cannot go back to what has scrolled away. */
static void redraw(struct terminal *terminal)
{
	const struct hub *hub = terminal->context->hub;
	size_t drawn = 0;
	char status[80] = HOW_TO_STOP;

	follow_window(terminal);
	go_up(terminal->display_lines);
	terminal->display_lines = 0;
	if (!terminal->invitation_lines)
		put_invitation(terminal);
	while (drawn < hub->display_count) {
		struct display *const *rest = hub->displays + drawn;
		size_t across = count_across(rest, hub->display_count - drawn, terminal->columns);
		int lines = terminal->display_lines + lines_of(rest, across) + 1;

		if (!across || terminal->invitation_lines + lines >= terminal->lines)
			break;
		put_tiles(terminal, rest, across);
		terminal->display_lines = lines;
		drawn += across;
	}
	if (drawn < hub->display_count)
		text_append(status, sizeof(status), " A larger window shows %zu more.",
			    hub->display_count - drawn);
	printf("%.*s" ERASE_BELOW, terminal->columns - 1, status);

	/* Once a second at least, to notice a new size. */
	timer_set_by(terminal->timer, clock_now() + SECOND);
	for (size_t i = 0; i < drawn; i++)
		timer_set_by(terminal->timer, tile_moves_at(hub->displays[i]));
}

static void make_way_for_log(void *data)
{
	struct terminal *terminal = data;
	int lines = terminal->invitation_lines + terminal->display_lines;

	go_up(lines);
	/* Erasing below would leave a copy in the history of some terminals. */
	printf(DELETE_LINES, lines + 1);
	fflush(stdout);
	terminal->invitation_lines = terminal->display_lines = 0;
	timer_set_by(terminal->timer, clock_now() + GATHER);
}

static uint64_t hash_of(const struct display *display)
{
	const struct page *page = display->deck.current;
	const struct panel *panel = display->panel;
	uint64_t hash = 0;

	if (page && page->strip.text && !strip_fits(&page->strip, &panel->settings))
		return text_hash(page->strip.text, strlen(page->strip.text));
	for (int i = 0; i < panel->settings.modules; i++)
		hash = 31 * hash + text_hash(&panel->modules[i].sent, sizeof(struct picture));
	return hash;
}

/* A file or a pipe gets a display once for each text, and not for every step of a scroll. */
static void append_changes(struct terminal *terminal)
{
	const struct hub *hub = terminal->context->hub;

	for (size_t i = 0; i < hub->display_count; i++) {
		uint64_t hash = hash_of(hub->displays[i]);

		if (hash != terminal->printed[i])
			put_tiles(terminal, hub->displays + i, 1);
		terminal->printed[i] = hash;
	}
}

static void on_timer(void *data)
{
	struct terminal *terminal = data;

	if (terminal->is_tty)
		redraw(terminal);
	else
		append_changes(terminal);
	fflush(stdout);
}

static void hear(void *data, const struct news *news)
{
	if (news->kind == NEWS_PICTURE)
		timer_set_by(((struct terminal *)data)->timer, clock_now() + GATHER);
}

static char *write_invitation(const struct config *config, const char *http_address)
{
	const struct mqtt_config *mqtt = &config->mqtt;
	AUTO_FREE char *publish =
		mqtt->host ? xformat("  mosquitto_pub -h %s -p %d -t %s/%s/set -m OPEN\n",
				     mqtt->host, mqtt->port, mqtt->prefix, config->displays[1].name)
			   : xstrdup("");

	return xformat("Open http://%s/ or try, in another terminal:\n"
		       "  curl -d 21.5 http://%s/v1/displays/%s\n%s\n",
		       http_address, http_address, config->displays[0].name, publish);
}

/* Not in the configuration, where the invitation's lines could not replace it. */
static void set_placeholder(const struct context *context, int index, const char *text)
{
	display_set_page(hub_find(context->hub, context->config->displays[index].name), "main",
			 text, &(struct error){0});
}

struct terminal *terminal_new(struct context *context, const char *http_address)
{
	struct terminal *terminal = xmalloc(sizeof(*terminal));

	*terminal = (struct terminal){.context = context, .is_tty = isatty(STDOUT_FILENO)};
	terminal->invitation = write_invitation(context->config, http_address);
	terminal->timer = timer_new(TIMER_SHARING, on_timer, terminal);
	terminal->printed = xcalloc(context->hub->display_count, sizeof(*terminal->printed));
	news_subscribe(&context->hub->observers, &terminal->observer, hear, terminal);
	set_placeholder(context, 0, "curL");
	set_placeholder(context, 1, "MQTT");
	if (terminal->is_tty) {
		log_share_terminal(make_way_for_log, terminal);
		redraw(terminal);
	} else {
		printf("%s" HOW_TO_STOP "\n\n", terminal->invitation);
	}
	fflush(stdout);
	return terminal;
}

void terminal_free(struct terminal *terminal)
{
	if (!terminal)
		return;
	if (terminal->is_tty)
		putchar('\n');
	log_share_terminal(NULL, NULL);
	list_remove(&terminal->observer.link);
	timer_free(terminal->timer);
	free(terminal->invitation);
	free(terminal->printed);
	free(terminal);
}
