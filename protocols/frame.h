/* What the models' encoders share. */
#pragma once

#include "protocols/model.h"

#define PARAMETERS(...) ((const struct parameter[]){__VA_ARGS__, {0}})
#define ONE_BOARD(...) ((const struct board[]){{NULL, {__VA_ARGS__}}, {0}})
#define NO_GAP ((const struct rate[]){{0}})
#define CHOICES(...) ((const char *const[]){__VA_ARGS__, NULL})
#define FRAME_PUT(frame, ...) \
	frame_append(frame, (const uint8_t[]){__VA_ARGS__}, sizeof((const uint8_t[]){__VA_ARGS__}))

/* Begins a frame, which ends the one before it. */
struct frame *frames_add(struct frames *frames, uint8_t address);
void frame_append(struct frame *frame, const void *bytes, size_t length);
void frame_pad(struct frame *frame, size_t length, uint8_t byte);

/* Whether they differ in their light at most. */
bool picture_same_cells(const struct picture *a, const struct picture *b);
/* Whether the module's cells must be sent: they differ, or nobody knows what it shows. */
bool change_redraws(const struct change *change);
bool change_relights(const struct change *change);

static inline uint8_t cell_code(uint32_t cell)
{
	return (uint8_t)(cell >> CELL_CODE_SHIFT);
}
