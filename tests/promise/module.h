/* The modules and chips, as their datasheets describe them: bytes in, light out. */
#pragma once

#include "sight.h"

#define OWN_COLUMN (125 * MS)

struct module {
	uint8_t memory[16];
	uint32_t cells[16]; /* for those that are not seen through their memory */
	char own_text[OWN_TEXT_SIZE];
	micros own_scroll_began;
	uint16_t shifted; /* a MAX7219's shift register */
	bool off, asleep;
	bool by_itself; /* it drew a number, so the order of its digits is its own affair */
	bool edited;	/* a command changed the picture that stood, so any reading is its own */
};

enum heard {
	HEARD_PICTURE,
	HEARD_FREEZE, /* a command that saves or edits the picture that stands */
	HEARD_NONSENSE,
};

/* A device command. # in the payload stands for a digit, and the digits are what it shows. */
struct sample_command {
	const char *payload;
	bool takes_over;
};

struct board {
	const char *model, *name;
	const char *ports[3];
	int bauds[3];
	int gaps_ms[3];	   /* at each rate */
	int width;	   /* cells or columns of one module */
	int frames;	   /* how many may change a module's light on the way to one picture */
	bool acknowledges; /* on any port; on I2C all do */
	const char *own_scroll_keys; /* for a column in OWN_COLUMN */
	bool is_matrix, lacks_points, lacks_letters, turns, reverses;
	const char *address_key; /* joins modules, whose addresses count up from the first */
	int first_address;
	bool chains;
	const struct sample_command *commands;

	enum heard (*hear)(struct module *module, const uint8_t *bytes, int length);
	/* NULL if the module's cells are what is lit. */
	void (*look)(const struct board *board, const struct module *module, uint32_t *cells);
	const char *wiring; /* for look */
};

extern const struct board boards[];
extern const int board_count;

/* In the usual order: a to g, then the point. */
uint32_t module_cell(uint8_t byte);

enum heard sc4dlitea_hear(struct module *module, const uint8_t *bytes, int length);
enum heard scdm168_hear(struct module *module, const uint8_t *bytes, int length);
enum heard quartron_hear(struct module *module, const uint8_t *bytes, int length);
enum heard sled_hear(struct module *module, const uint8_t *bytes, int length);
enum heard mr400_hear(struct module *module, const uint8_t *bytes, int length);

enum heard tm1637_hear(struct module *module, const uint8_t *bytes, int length);
void tm1637_look(const struct board *board, const struct module *module, uint32_t *cells);
/* Takes the word that the chip holds as LOAD rises. */
enum heard max7219_hear(struct module *module, const uint8_t *bytes, int length);
void max7219_look(const struct board *board, const struct module *module, uint32_t *cells);
enum heard ht16k33_hear(struct module *module, const uint8_t *bytes, int length);
void ht16k33_look(const struct board *board, const struct module *module, uint32_t *cells);
