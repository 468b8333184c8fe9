#include "commands.h"

#include <stdio.h>
#include <string.h>

#define SELF_TEST (10000 * MS)

static void expect_command(struct watch *watch, const char *text, micros length)
{
	struct truth truth = {.until = length ? story.now + length : FOREVER};

	APPEND(truth.owner, length ? OWNER_SELF_TEST : OWNER_COMMAND);
	APPEND(truth.text, "%s", text);
	ledger_add(&watch->ledger, &truth);
}

/* It counts the digits. On a matrix it is an F, an arrow, and the number of each further block. */
static void expect_test_pattern(struct watch *watch, int modules)
{
	const struct board *board = wire.board;
	int width = modules * board->width;
	char text[80] = "";

	for (int i = 1; !board->is_matrix && i <= width; i++)
		APPEND(text, "%d%s", i % 10,
		       i != (board->lacks_points ? 2 : 1) ? ""
		       : board->lacks_points		  ? ":"
							  : ".");
	for (int i = 1; board->is_matrix && i <= width / 8; i++)
		APPEND(text, i < 3 ? "F " : i < 10 ? "%d " : "%d", i);
	expect_command(watch, text, SELF_TEST);
}

static void expect_identity(struct watch *watch)
{
	char text[8];

	for (int i = 0; i < watch->module_count; i++) {
		/* The MR400's address, on I2C. */
		snprintf(text, sizeof(text), "%d",
			 wire.board->address_key ? wire.board->first_address + watch->modules[i]
						 : 12);
		expect_command(watch, text, SELF_TEST);
	}
	if (wire.board->lacks_letters)
		expect_command(watch, "8.8.8.8.", SELF_TEST);
}

/* Returns whether it takes the display over. */
static bool draw_device_command(struct watch *watch, char payload[PAYLOAD_SIZE])
{
	const struct sample_command *commands = wire.board->commands;
	char text[8] = "";
	int count = 0;

	while (commands[count].payload)
		count++;
	const struct sample_command *command = &commands[dice(count)];
	const char *first = strchr(command->payload, '#');
	if (first && first[-1] == '1')
		APPEND(text, "1");
	append(payload, PAYLOAD_SIZE, "%s", command->payload);
	for (char *at; (at = strchr(payload, '#'));)
		APPEND(text, "%c", *at = (char)('0' + dice(10)));
	if (*text)
		expect_command(watch, text, 0);
	return command->takes_over;
}

/* Three digits do not fit on 8x8, so each module scrolls its own, and the reader cannot follow. */
static bool scrolls_address(void)
{
	return wire.board->address_key && wire.board->is_matrix && wire.board->width == 8;
}

bool command_draw(char payload[PAYLOAD_SIZE], struct watch *watch)
{
	int kind = dice(wire.board->commands ? 8 : 3);
	bool is_for_one = watch->module_count > 1 && one_in(2), takes_over = kind > 0;

	snprintf(payload, PAYLOAD_SIZE, "{'command': ");
	if (kind == 0) {
		append(payload, PAYLOAD_SIZE, "'resume'");
		ledger_end(&watch->ledger, OWNER_COMMAND);
	} else if (kind == 1 || (kind == 2 && scrolls_address())) {
		append(payload, PAYLOAD_SIZE, "'test_pattern'");
		expect_test_pattern(watch, is_for_one ? 1 : watch->module_count);
	} else if (kind == 2) {
		append(payload, PAYLOAD_SIZE, "'identify'");
		expect_identity(watch);
	} else {
		takes_over = draw_device_command(watch, payload);
	}
	if (is_for_one)
		append(payload, PAYLOAD_SIZE, ", 'module': %d", dice(watch->module_count));
	append(payload, PAYLOAD_SIZE, "}");
	return takes_over;
}
