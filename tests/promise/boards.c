#include <stddef.h>

#include "module.h"

#define COMMANDS(...) .commands = ((const struct sample_command[]){__VA_ARGS__, {NULL}})
#define TM1637                                                                                  \
	.ports = {"gpio, clock: 1, data: 2"}, .frames = 2, .acknowledges = true, .turns = true, \
	.hear = tm1637_hear, .look = tm1637_look
#define MAX7219                                                                     \
	.ports = {"spi"}, .width = 8, .frames = 1, .turns = true, .reverses = true, \
	.chains = true, .hear = max7219_hear, .look = max7219_look
#define HT16K33                                                                \
	.ports = {"i2c"}, .frames = 3, .acknowledges = true, .turns = true,    \
	.address_key = "address", .first_address = 0x70, .hear = ht16k33_hear, \
	.look = ht16k33_look

/* Where a datasheet of the first five names no gap, the manual's assumption stands in. */
const struct board boards[] = {
	{"sc4dlitea", .ports = {"serial", "tcp"}, .bauds = {9600, 19200, 38400},
	 .gaps_ms = {10, 5, 3}, .width = 4, .frames = 2, .reverses = true, .address_key = "uid",
	 .first_address = 1, .hear = sc4dlitea_hear,
	 COMMANDS({"'unsigned', 'value': 1###", true}, {"'ascii', 'text': '###'", true},
		  {"'dots', 'mask': 5", true}, {"'save', 'slot': 3"})},
	{"scdm168", .ports = {"serial", "tcp"}, .bauds = {9600}, .gaps_ms = {50}, .width = 16,
	 .frames = 2, .is_matrix = true, .own_scroll_keys = "speed: 3", .hear = scdm168_hear,
	 COMMANDS({"'scroll', 'text': '####'", true}, {"'save_startup'"})},
	{"quartron", .ports = {"gpio, enable: 0, clock: 1, data: 2"}, .gaps_ms = {1}, .width = 4,
	 .frames = 1, .lacks_letters = true, .hear = quartron_hear,
	 COMMANDS({"'codes', 'codes': [#, #, #, #]", true})},
	{"sled", .ports = {"serial", "tcp"}, .bauds = {2400, 9600}, .gaps_ms = {3, 3}, .width = 4,
	 .frames = 2, .hear = sled_hear,
	 COMMANDS({"'number', 'value': 1##", true}, {"'ascii', 'text': '####'", true},
		  {"'flash', 'on': true", true})},
	{"mr400", .ports = {"serial", "tcp", "i2c"}, .bauds = {1200, 9600, 115200},
	 .gaps_ms = {3, 3, 3}, .width = 4, .frames = 1, .hear = mr400_hear,
	 COMMANDS({"'marks', 'mask': 63", true})},

	{"tm1637", "clock", TM1637, .width = 4, .lacks_points = true, .wiring = "0123"},
	{"tm1637", "points", TM1637, .width = 4, .wiring = "0123"},
	{"tm1637", "six", TM1637, .width = 6, .wiring = "210543"},
	{"tm1637", "six_in_order", TM1637, .width = 6, .wiring = "012345"},

	{"max7219", "digits", MAX7219},
	{"max7219", "fc16", MAX7219, .is_matrix = true, .wiring = "yX"},
	{"max7219", "icstation", MAX7219, .is_matrix = true, .wiring = "Yx"},
	{"max7219", "parola", MAX7219, .is_matrix = true, .wiring = "yx"},
	{"max7219", "generic", MAX7219, .is_matrix = true, .wiring = "XY"},

	{"ht16k33", "digits", HT16K33, .width = 4},
	{"ht16k33", "digits_large", HT16K33, .width = 4, .lacks_points = true},
	{"ht16k33", "alphanumeric", HT16K33, .width = 4},
	{"ht16k33", "8x8", HT16K33, .width = 8, .is_matrix = true},
	{"ht16k33", "8x8_plain", HT16K33, .width = 8, .is_matrix = true},
	{"ht16k33", "16x8", HT16K33, .width = 16, .is_matrix = true},
	{"ht16k33", "16x8_wing", HT16K33, .width = 16, .is_matrix = true},
};

const int board_count = LENGTH(boards);
