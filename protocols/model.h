/*
 * What the daemon knows about a kind of module. A model is one const descriptor, and its
 * functions are pure: no descriptor, clock or allocation. Every table ends with a zeroed row.
 */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Capacities, each for one module. A display gets as many times the room as it has modules. */
enum {
	PICTURE_CELLS = 16,
	MODULE_FRAMES = 16,
	MODULE_BYTES = 96,
	VALUE_BYTES = 32,
	PARAMETERS_MAX = 12,
	GLYPHS_MAX = 40,
};

enum {
	ADDRESS_COUNT = 256
};

enum {
	DEGREE_SIGN = 0xB0,
	OVERLINE = 0xAF
};

enum cell_kind {
	CELLS_SEVEN_SEGMENTS,
	CELLS_FOURTEEN_SEGMENTS,
	CELLS_DOTS, /* a cell is a column, with the top row in bit 0 */
};

/* What one module can draw. */
struct geometry {
	enum cell_kind kind;
	int width;	      /* in cells */
	int rows;	      /* of dots */
	bool points;	      /* a point follows each cell */
	int colon_after;      /* cells to the left of a real colon, or 0 */
	int apostrophe_after; /* the same for an apostrophe */
};

/*
 * A cell of segments has a to g in bits 0 to 6. With fourteen, g is the left half of the middle
 * bar and bit 8 the right; bits 9 to 11 are the upper inner strokes from the left, and 12 to 14
 * the lower ones. A point, colon or apostrophe rides on the cell before it.
 */
enum {
	CELL_SEGMENTS = 0x7F7F,
	CELL_POINT = 0x80,
	CELL_COLON = 1 << 16,
	CELL_APOSTROPHE = 1 << 17,
	CELL_CODE_SHIFT = 20, /* the code of a fixed glyph */
};

/* What one module shows. Cells beyond its width are zero. */
struct picture {
	uint32_t cells[PICTURE_CELLS];
	char text[VALUE_BYTES]; /* if set, the module draws this in its own font */
	uint8_t dimming;	/* levels below full brightness */
	bool off;
	bool by_command; /* a device command drew the module: change only its light */
};

/* Bytes that go out in one piece, with a gap after them. */
struct frame {
	uint8_t *bytes;
	int length, room;
	uint8_t address;   /* of the module, or 0 */
	uint8_t skip_bits; /* leading bits that a clocked line leaves out */
	bool bytewise;	   /* where a port has transfers, each byte needs its own */
	bool dims;	   /* it takes a blindly dimmed module to the level below */
	uint8_t dimming;
};

/* The caller provides the room: MODULE_FRAMES and MODULE_BYTES for each module. */
struct frames {
	struct frame *frame;
	size_t count, room;
	uint8_t *bytes, *end;
};

enum port_type {
	PORT_SERIAL,
	PORT_TCP,
	PORT_I2C,
	PORT_GPIO,
	PORT_VIRTUAL,
	PORT_SPI
};
#define PORT_BIT(type) (1U << (type))
#define PORTS_STREAM (PORT_BIT(PORT_SERIAL) | PORT_BIT(PORT_TCP))

/* How frames are clocked out on GPIO lines. */
enum waveform {
	WAVEFORM_THREE_WIRE, /* enable, clock and data */
	WAVEFORM_TWO_WIRE,   /* clock and data, open drain, each byte acknowledged */
};

enum parameter_type {
	PARAMETER_INTEGER, /* number, from min to max */
	PARAMETER_BOOLEAN, /* number */
	PARAMETER_CHOICE,  /* number, an index into choices */
	PARAMETER_TEXT,	   /* bytes, in Latin-1: those of alphabet, or else min to max */
	PARAMETER_LIST,	   /* bytes, each from min to max */
	PARAMETER_ORDER,   /* bytes, each of min to max once */
	PARAMETER_BITMAP,  /* bytes, max_length columns of that many rows */
	PARAMETER_GLYPHS,  /* bytes, pairs of a character and its code from min to max */
};

/* An option of a display, or an argument of a command. */
struct parameter {
	const char *name;
	enum parameter_type type;
	int min, max;
	const char *help;
	bool optional;
	int fallback;
	int min_length, max_length;
	const char *const *choices;
	const char *alphabet;
};

struct value {
	int number;
	bool given;
	uint8_t length;
	uint8_t bytes[VALUE_BYTES];
};

/* One of the fixed shapes of a module whose segments cannot be set freely. */
struct glyph {
	uint8_t character; /* Latin-1, or 0 for a shape that no character has */
	uint8_t code;
	uint8_t segments;
};

/* One way in which a model's chip is wired to its LEDs. */
struct board {
	const char *name; /* NULL where the model has only one */
	struct geometry geometry;
	int wiring;	    /* the model's own */
	int scroll_step_ms; /* the default for content, or 0 for the usual one */
};

/* A model as one display has it configured. What each picture needs is first, for the cache. */
struct settings {
	const struct model *model;
	const struct board *board;
	struct geometry geometry;	  /* of each module */
	int modules;			  /* side by side */
	int glyph_count;		  /* 0 where segments are free */
	uint8_t addresses[ADDRESS_COUNT]; /* from the left; 0 where the port has none */
	struct glyph glyphs[GLYPHS_MAX];
	struct value options[PARAMETERS_MAX]; /* in the order of the model's table */
};

enum knowledge {
	MODULE_KNOWN,  /* it shows the last picture */
	MODULE_STALE,  /* a refresh is due, or a command drew on it */
	MODULE_OPENED, /* nothing was sent since its port opened */
};

/* What is to become of one module. */
struct change {
	const struct settings *settings;
	uint8_t address;
	enum knowledge knowledge;
	const struct picture *last, *next;
};

enum command_effect {
	COMMAND_UNSEEN,
	COMMAND_TAKES_OVER, /* it changes what is seen */
	COMMAND_SAVES_PICTURE,
};

/* A command on its way to one module. */
struct command {
	const struct command_type *type;
	const struct value *arguments; /* in the order of its type's table */
	const struct settings *settings;
	uint8_t address;
};

struct command_type {
	const char *name;
	const char *help;
	uint8_t opcode;
	enum command_effect effect;
	/* Returns NULL, or why these arguments do not go together. */
	const char *(*encode)(const struct command *command, struct frame *frame);
	const struct parameter *arguments;
};

struct rate {
	int baud;
	int gap_us;
};

struct addressing {
	const char *key;
	unsigned ports; /* where the address counts */
	int min, max, reserved, fallback;
};

/* A font inside the module, with scrolling of its own. */
struct own_font {
	uint8_t first, last;
	int still, longest; /* characters that stand, and that scroll */
	int columns;	    /* of one character */
	int64_t (*step_us)(const struct settings *settings);
};

/* The settings that "glyphd program" stores in a module. */
struct programming {
	int address, baud;
	unsigned points; /* bit 0 is the datasheet's point 1 */
};

struct model {
	const char *name, *title;
	const struct board *boards;
	const struct glyph *glyphs; /* NULL where segments are free */
	const struct own_font *own_font;

	int dimming_levels; /* below full brightness */
	bool dims_blindly;  /* the level cannot be set, only changed */
	bool switches_off;

	unsigned ports;
	enum waveform waveform;
	const struct rate *rates; /* the first one's gap serves ports without a baud rate */
	const struct addressing *addressing;

	const struct parameter *options;
	const struct command_type *commands;
	/* May be NULL. Lets the options adjust the rest. Returns NULL, or why it refuses them. */
	const char *(*configure)(struct settings *settings);
	/* Takes a change for each of the display's modules, from the left. */
	void (*encode)(const struct change *changes, struct frames *frames);
	void (*program)(const struct programming *programming, struct frame *frame);
};

extern const struct model *const models[]; /* ends with NULL */

/* Returns NULL if the model lacks that rate. */
const struct rate *model_rate(const struct model *model, int baud);
int model_gap_us(const struct model *model, int baud);
bool model_has_address(const struct model *model, enum port_type port);

/* Of all its modules, in cells. */
int settings_width(const struct settings *settings);
bool settings_equal(const struct settings *a, const struct settings *b);

/* How long the module takes to scroll text through once; 0 if it stands still. */
int64_t own_font_pass_us(const struct settings *settings, const char *text);
