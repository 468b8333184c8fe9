/*
 * What the daemon knows about a kind of module. A model is one const descriptor, and its
 * functions are pure: no descriptor, clock or allocation. Every table ends with a zeroed row.
 */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Capacities. A model states its own sizes; raise these when one needs more. */
enum {
	PICTURE_CELLS = 64,
	FRAME_BYTES = 40,
	FRAMES_MAX = 8,
	VALUE_BYTES = 32,
	PARAMETERS_MAX = 12,
	GLYPHS_MAX = 40,
	ADDRESS_COUNT = 256,
};

enum {
	DEGREE_SIGN = 0xB0,
	OVERLINE = 0xAF
};

/* A digit's cell holds segments a to g and the point in its low byte, and its glyph's code next. */
enum {
	CELL_SEGMENTS = 0x7F,
	CELL_POINT = 0x80,
	CELL_CODE_SHIFT = 8
};
enum {
	MARK_COLON = 1,
	MARK_APOSTROPHE = 2
};

/* What one module shows. Pictures are compared as memory, so start from zeroes. */
struct picture {
	uint32_t cells[PICTURE_CELLS]; /* digits, or columns with the top row in bit 0 */
	char text[VALUE_BYTES];	       /* if set, the module draws this in its own font */
	uint8_t marks;
	uint8_t dimming; /* steps below full brightness */
	bool off;
	bool held; /* a device command drew the module: change only its light */
};

struct frame {
	uint8_t bytes[FRAME_BYTES];
	uint8_t length;
	uint8_t skip_bits; /* leading bits that a clocked line leaves out */
	bool dims;	   /* takes a blindly dimmed module to the picture's level */
};

struct frames {
	struct frame frame[FRAMES_MAX];
	size_t count;
};

enum port_type {
	PORT_SERIAL,
	PORT_TCP,
	PORT_I2C,
	PORT_GPIO,
	PORT_VIRTUAL
};
#define PORT_BIT(type) (1U << (type))
#define PORTS_STREAM (PORT_BIT(PORT_SERIAL) | PORT_BIT(PORT_TCP))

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

/* A model as one display has it configured. */
struct settings {
	const struct model *model;
	struct value options[PARAMETERS_MAX]; /* in the order of the model's table */
	struct glyph glyphs[GLYPHS_MAX];
	int glyph_count; /* 0 where segments are free */
};

enum knowledge {
	MODULE_KNOWN,  /* it shows the last picture */
	MODULE_STALE,  /* a refresh is due, or a command drew on it */
	MODULE_OPENED, /* nothing was sent since its port opened */
};

struct change {
	const struct settings *settings;
	uint8_t address;
	enum knowledge knowledge;
	const struct picture *last, *next;
};

struct call {
	const struct settings *settings;
	const struct command *command;
	uint8_t address;
	const struct value *arguments; /* in the order of the command's table */
};

struct command {
	const char *name;
	const char *help;
	uint8_t opcode;
	bool takes_over; /* it changes what is seen */
	/* Returns NULL, or why these arguments do not go together. */
	const char *(*encode)(const struct call *call, struct frame *frame);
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
	int width;	 /* digits or columns */
	int rows;	 /* 0 for seven-segment digits */
	int colon_after; /* digits to the left of a real colon, or 0 */
	bool apostrophe;
	const struct glyph *glyphs; /* NULL where segments are free; ends with a zeroed row */
	const struct own_font *own_font;

	int dimming_steps; /* below full brightness */
	bool dims_blindly; /* the level cannot be set, only changed */
	bool switches_off;

	unsigned ports;
	const struct rate *rates; /* the first one's gap serves ports without a baud rate */
	const struct addressing *addressing;

	const struct parameter *options;
	const struct command *commands;
	void (*encode)(const struct change *change, struct frames *frames);
	void (*program)(const struct programming *programming, struct frame *frame);
};

extern const struct model *const models[]; /* ends with NULL */

/* Returns NULL if the model lacks that rate. */
const struct rate *model_rate(const struct model *model, int baud);
int model_gap_us(const struct model *model, int baud);
bool model_has_address(const struct model *model, enum port_type port);

/* How long the module takes to scroll text through once; 0 if it stands still. */
int64_t own_font_pass_us(const struct settings *settings, const char *text);
