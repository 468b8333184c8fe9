#include "protocols/frame.h"

#include <assert.h>
#include <string.h>

struct frame *frames_add(struct frames *frames, uint8_t address)
{
	assert(frames->count < frames->room);

	struct frame *frame = &frames->frame[frames->count];
	uint8_t *bytes = frames->count++ ? frame[-1].bytes + frame[-1].length : frames->bytes;
	*frame = (struct frame){bytes, .room = (int)(frames->end - bytes), .address = address};
	return frame;
}

void frame_append(struct frame *frame, const void *bytes, size_t length)
{
	assert(frame->length + (int)length <= frame->room);
	memcpy(frame->bytes + frame->length, bytes, length);
	frame->length += (int)length;
}

void frame_pad(struct frame *frame, size_t length, uint8_t byte)
{
	while (frame->length < (int)length)
		FRAME_PUT(frame, byte);
}

bool picture_same_cells(const struct picture *a, const struct picture *b)
{
	return memcmp(a->cells, b->cells, sizeof(a->cells)) == 0 && strcmp(a->text, b->text) == 0;
}

bool change_redraws(const struct change *change)
{
	return !change->next->by_command && (change->knowledge != MODULE_KNOWN ||
					     !picture_same_cells(change->last, change->next));
}

bool change_relights(const struct change *change)
{
	return change->last->dimming != change->next->dimming ||
	       change->last->off != change->next->off;
}
