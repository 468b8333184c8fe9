#include "cli/terminal.h"

#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "content/matrix.h"

#define GATHER (20 * MILLISECOND)
#define RED "\033[1;31m"
#define DIM_RED "\033[2;31m"
#define PLAIN "\033[0m"
enum {
	ROWS = 4,
	DIGIT_COLUMNS = 4,
	TILE_COLUMNS = 24
};

struct terminal {
	struct context *context;
	struct observer observer;
	struct timer *timer;
	bool is_tty;
	int drawn_lines;
	unsigned log_count;
	uint64_t *printed; /* without a terminal: a hash of each display's last text */
};

static const char *lit(uint32_t cell, char segment, const char *stroke)
{
	return cell >> (segment - 'a') & 1 ? stroke : " ";
}

static void put_digit(uint32_t cell, int row)
{
	bool colon = cell & CELL_COLON;
	bool apostrophe = cell & CELL_APOSTROPHE;

	if (row == 0)
		printf(" %s %s", lit(cell, 'a', "_"), apostrophe ? "'" : " ");
	else if (row == 1)
		printf("%s%s%s%s", lit(cell, 'f', "|"), lit(cell, 'g', "_"), lit(cell, 'b', "|"),
		       colon ? ":" : " ");
	else if (row == 2)
		printf("%s%s%s%s", lit(cell, 'e', "|"), lit(cell, 'd', "_"), lit(cell, 'c', "|"),
		       lit(cell, 'h', "."));
	else
		printf("%*s", DIGIT_COLUMNS, "");
}

/* Two rows of dots to a line. The module's own text is imitated, and scrolled as it would. */
static void put_dots(struct terminal *terminal, const struct panel *panel,
		     const struct picture *sent, int row)
{
	static const char *const blocks[] = {" ", "▀", "▄", "█"};
	const struct settings *settings = &panel->settings;
	const struct model *model = settings->model;
	struct picture picture = *sent;

	if (sent->text[0]) {
		usec step = model->own_font->step_us(settings),
		     elapsed = clock_now() - panel->drawn_at;
		struct strip strip = {0};

		matrix_imitate(&strip, model, sent->text);
		layout_draw(&strip, settings, elapsed / step, 0, &picture);
		if (strip.count > settings->geometry.width && terminal->is_tty)
			timer_set_by(terminal->timer, clock_now() + step - elapsed % step);
		strip_clear(&strip);
	}
	for (int x = 0; x < settings->geometry.width; x++)
		fputs(blocks[picture.cells[x] >> 2 * row & 3], stdout);
}

static void put_row(struct terminal *terminal, const struct panel *panel, int row)
{
	static const struct picture dark;
	const struct settings *settings = &panel->settings;
	int columns = 0;

	for (int module = 0; module < panel->settings.modules; module++) {
		const struct picture *picture =
			panel->modules[module].sent.off ? &dark : &panel->modules[module].sent;

		if (terminal->is_tty)
			fputs(picture->dimming ? DIM_RED : RED, stdout);
		if (settings->geometry.rows)
			put_dots(terminal, panel, picture, row);
		for (int i = 0; !settings->geometry.rows && i < settings->geometry.width; i++)
			put_digit(picture->cells[i], row);
		columns += settings->geometry.width * (settings->geometry.rows ? 1 : DIGIT_COLUMNS);
	}
	printf("%s%*s", terminal->is_tty ? PLAIN : "", MAX(TILE_COLUMNS - columns, 0), "");
}

static void put_tiles(struct terminal *terminal, struct display *const *displays, size_t count)
{
	for (int row = -1; row < ROWS; row++) {
		for (size_t i = 0; i < count; i++) {
			const struct display_config *config = displays[i]->config;
			AUTO_FREE char *label =
				xformat("%s (%s)", config->name, config->settings.model->title);

			if (row < 0)
				printf("%-*s", TILE_COLUMNS, label);
			else
				put_row(terminal, displays[i]->panel, row);
		}
		puts(terminal->is_tty ? "\033[K" : "");
		terminal->drawn_lines++;
	}
}

static void redraw(struct terminal *terminal)
{
	const struct hub *hub = terminal->context->hub;
	struct winsize size = {0};

	ioctl(STDOUT_FILENO, TIOCGWINSZ, &size);
	size_t across = MAX((size.ws_col ? size.ws_col - 1 : 79) / TILE_COLUMNS, 1);

	/* After a log line the old drawing is no longer right above the cursor. */
	if (terminal->drawn_lines && terminal->log_count == log_count())
		printf("\033[%dF", terminal->drawn_lines);
	terminal->log_count = log_count();
	terminal->drawn_lines = 0;
	for (size_t i = 0; i < hub->display_count; i += across)
		put_tiles(terminal, hub->displays + i, MIN(across, hub->display_count - i));
}

/* A file or a pipe gets a display once for each text, and not for every step of a scroll. */
static void append_changes(struct terminal *terminal)
{
	const struct hub *hub = terminal->context->hub;

	for (size_t i = 0; i < hub->display_count; i++) {
		const struct display *display = hub->displays[i];
		const struct page *page = display->deck.current;
		const struct picture *sent = &display->panel->modules[0].sent;
		uint64_t hash = page && page->strip.text &&
						!strip_fits(&page->strip, display->deck.settings)
					? text_hash(page->strip.text, strlen(page->strip.text))
					: text_hash(sent, sizeof(*sent));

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

static void put_invitation(const struct context *context, const char *http_address)
{
	const struct mqtt_config *mqtt = &context->config->mqtt;
	const struct display_config *displays = context->config->displays;

	printf("\nOpen http://%s/ or try, in another terminal:\n\n", http_address);
	printf("  curl -d 21.5 http://%s/v1/displays/%s\n", http_address, displays[0].name);
	if (mqtt->host)
		printf("  mosquitto_pub -h %s -p %d -t %s/%s/set -m 42\n", mqtt->host, mqtt->port,
		       mqtt->prefix, displays[1].name);
	printf("\nCtrl-C stops the demo.\n\n");
	fflush(stdout);
}

struct terminal *terminal_new(struct context *context, const char *http_address)
{
	struct terminal *terminal = xmalloc(sizeof(*terminal));

	*terminal = (struct terminal){.context = context, .is_tty = isatty(STDOUT_FILENO)};
	terminal->timer = timer_new(TIMER_SHARING, on_timer, terminal);
	terminal->printed = xcalloc(context->hub->display_count, sizeof(*terminal->printed));
	news_subscribe(&context->hub->observers, &terminal->observer, hear, terminal);
	put_invitation(context, http_address);
	return terminal;
}

void terminal_free(struct terminal *terminal)
{
	if (!terminal)
		return;
	list_remove(&terminal->observer.link);
	timer_free(terminal->timer);
	free(terminal->printed);
	free(terminal);
}
