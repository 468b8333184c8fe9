#include "wire.h"

#include <string.h>

#define PATIENCE (50 * MS)
#define BUSY_SHARE 20
/* Late timers, and the margin for USB and networks. */
#define SLACK (6 * MS)
/* The manual: a missing device is tried every second. */
#define RETRY (1100 * MS)

struct wire wire;

static struct {
	int baud;
	bool is_first; /* no frame has come since it was opened */
	bool is_unseen;
	uint32_t lost_modules;
	micros free_at, busy_until, retried_by;
	micros noted_at, noted_chance;
} line;

static micros later(micros a, micros b)
{
	return a > b ? a : b;
}

static void power_up(struct module *module)
{
	bool is_chip = wire.board->look;

	*module = (struct module){.off = is_chip, .asleep = is_chip};
	for (int i = 0; is_chip && i < LENGTH(module->memory); i++)
		module->memory[i] = dice(256);
}

void wire_reset(const struct board *board)
{
	wire = (struct wire){.board = board, .chips = 1, .missing = -1};
	memset(&line, 0, sizeof(line));
	for (int i = 0; i < WIRE_MODULES; i++)
		power_up(&wire.modules[i]);
}

/* Frames that come at one instant make one picture. */
static void be_seen(void)
{
	if (line.is_unseen)
		wire.on_picture();
	line.is_unseen = false;
}

void wire_pass(micros now, bool daemon_ran)
{
	micros from = wire.is_lost ? later(story.now, line.retried_by) : story.now;

	be_seen();
	story.now = now;
	wire.is_lost &= now < line.retried_by;
	if (!daemon_ran) {
		line.busy_until = later(line.busy_until, now + SLACK);
		wire.held_up_until = now;
		return;
	}

	micros idle = later(now - later(from, line.busy_until), 0);
	wire.idle += idle;
	wire.chance += idle + (later(now - from, 0) - idle) / BUSY_SHARE;
	if (wire.chance - line.noted_chance >= PATIENCE) {
		wire.settled = later(wire.settled, line.noted_at);
		line.noted_at = now;
		line.noted_chance = wire.chance;
	}
	wire.on_time();
}

static micros time_on_the_line(int bytes)
{
	return line.baud ? (bytes * 10000000LL + line.baud - 1) / line.baud : 0;
}

static micros gap(void)
{
	int rate = 0;

	while (line.baud && wire.board->bauds[rate] != line.baud)
		rate++;
	return wire.board->gaps_ms[rate] * MS;
}

static void be_busy(micros time)
{
	line.busy_until = story.now + time + later(gap(), wire.slowest_gap) + SLACK;
}

bool wire_acknowledges(void)
{
	return wire.board->acknowledges;
}

bool wire_is_unplugged(void)
{
	return wire.unplugged;
}

void wire_open(int baud)
{
	line.baud = baud;
	line.is_first = true;
	/* It cannot know what was sent before, and may wait for a long frame. */
	be_busy(time_on_the_line(40));
}

static void deliver(int index, const uint8_t *bytes, int length)
{
	struct module next = wire.modules[index];
	enum heard heard = wire.board->hear(&next, bytes, length);

	if (heard == HEARD_NONSENSE)
		story_fail(BREACH_NONSENSE, "module %d cannot use %d bytes from %02X", index,
			   length, bytes[0]);
	if (heard == HEARD_FREEZE)
		wire.on_freeze(index);
	wire.modules[index] = next;
}

/* Module 0 is the farthest. */
static void shift_through_chain(const uint8_t *bytes, int length)
{
	for (int at = 0; at < length; at++)
		for (int i = 0; i < wire.chips; i++)
			wire.modules[i].shifted =
				wire.modules[i].shifted << 8 |
				(i + 1 < wire.chips ? wire.modules[i + 1].shifted >> 8 : bytes[at]);
	for (int i = 0; i < wire.chips; i++)
		deliver(i, (uint8_t[]){wire.modules[i].shifted >> 8, wire.modules[i].shifted}, 2);
}

static void judge_gap(int length)
{
	if (story.now < line.free_at)
		story_fail(BREACH_SHORT_GAP, "a frame comes %lld us too soon",
			   (long long)(line.free_at - story.now));
	story.tallies[line.is_first ? TALLY_FIRST_GAPS : TALLY_GAPS]++;
	line.is_first = false;
	line.free_at = story.now + time_on_the_line(length) + gap();
	be_busy(time_on_the_line(length));
}

/* Where modules answer, the daemon meets a cut line at each of them in turn. */
static void lose(int index)
{
	uint32_t modules = index < 0 ? UINT32_MAX : 1U << index;

	be_seen();
	if (modules & ~line.lost_modules)
		wire.on_loss(index);
	line.lost_modules |= modules;
	line.retried_by = FOREVER;
	wire.is_lost = true;
}

/* It keeps its picture until the daemon could know better, and is without power from then on. */
static void miss(int index)
{
	if (wire.modules[index].asleep)
		return;
	be_seen();
	wire.on_loss(index);
	power_up(&wire.modules[index]);
	wire.on_picture();
}

bool wire_carry(micros now, int address, const uint8_t *bytes, int length)
{
	/* On a serial line the address is the frame's first byte. */
	int header = wire.board->address_key && line.baud;
	int index = wire.board->address_key
			    ? (header ? bytes[0] : address) - wire.board->first_address
			    : 0;

	if (now != story.now)
		wire_pass(now, true);
	if (wire.unplugged)
		lose(!wire.board->acknowledges ? -1 : index);
	else if (index == wire.missing)
		miss(index);
	if (wire.unplugged || index == wire.missing)
		return false;
	judge_gap(length);
	if (index < 0 || index >= WIRE_MODULES)
		story_fail(BREACH_NONSENSE, "no module has the address %d", address);
	else if (wire.board->chains)
		shift_through_chain(bytes, length);
	else
		deliver(index, bytes + header, length - header);
	line.is_unseen = true;
	return true;
}

void wire_lose(void)
{
	lose(-1);
}

void wire_mend(bool power_was_cut)
{
	for (int i = 0; power_was_cut && i < WIRE_MODULES; i++)
		if (line.lost_modules >> i & 1)
			power_up(&wire.modules[i]);
	wire.unplugged = false;
	wire.missing = -1;
	line.lost_modules = 0;
	line.retried_by = story.now + RETRY;
	wire.on_picture();
}

static void reverse(uint32_t *cells, int count)
{
	for (int i = 0; i < count / 2; i++) {
		uint32_t other = cells[count - 1 - i];

		cells[count - 1 - i] = cells[i];
		cells[i] = other;
	}
}

/* Where each bit of a column, or each of fourteen segments, lands. */
static uint32_t turn_cell(uint32_t cell)
{
	static const int rows[] = {7, 6, 5, 4, 3, 2, 1, 0};
	static const int segments[] = {3, 4, 5, 0, 1, 2, 7, 6, 13, 12, 11, 10, 9, 8};
	uint32_t turned = 0;

	for (int i = 0; i < (wire.board->is_matrix ? LENGTH(rows) : LENGTH(segments)); i++)
		turned |= (cell >> i & 1) << (wire.board->is_matrix ? rows[i] : segments[i]);
	return turned;
}

/* What followed a cell now comes before it, and so follows its neighbour. */
static void turn(uint32_t *cells, int count)
{
	reverse(cells, count);
	for (int i = 0; i < count; i++)
		cells[i] = turn_cell(cells[i]) |
			   (i + 1 < count ? cells[i + 1] & (LIT_POINT | LIT_COLON) : 0);
}

void wire_look(const int *modules, int count, struct sight *sight)
{
	const struct board *board = wire.board;

	memcpy(sight->own_text, wire.modules[modules[0]].own_text, sizeof(sight->own_text));
	sight->own_scroll_began = wire.modules[modules[0]].own_scroll_began;
	sight->width = count * board->width;
	for (int i = 0; i < count; i++) {
		/* A chain is turned as a whole, and joined modules each in its place. */
		bool backwards = board->chains && wire.reverse != wire.upside_down;
		const struct module *module = &wire.modules[modules[backwards ? count - 1 - i : i]];
		int x = (wire.upside_down ? count - 1 - i : i) * board->width;
		uint32_t *to = sight->cells + x;

		if (module->off || module->asleep || module->edited || module->own_text[0])
			memset(to, 0, board->width * sizeof(*to));
		else if (board->look)
			board->look(board, module, to);
		else
			memcpy(to, module->cells, board->width * sizeof(*to));
		if (wire.reverse && !board->chains && !module->by_itself)
			reverse(to, board->width);
	}
	if (wire.upside_down)
		turn(sight->cells, sight->width);
}
