#include "protocols/frame.h"

#include <assert.h>
#include <string.h>

struct frame *frames_add(struct frames *frames)
{
	assert(frames->count < FRAMES_MAX);
	struct frame *frame = &frames->frame[frames->count++];
	*frame = (struct frame){0};
	return frame;
}

void frame_append(struct frame *frame, const void *bytes, size_t length)
{
	assert(frame->length + length <= FRAME_BYTES);
	memcpy(frame->bytes + frame->length, bytes, length);
	frame->length += length;
}

void frame_pad(struct frame *frame, size_t length, uint8_t byte)
{
	while (frame->length < length)
		FRAME_PUT(frame, byte);
}

bool change_redraws(const struct change *change)
{
	const struct picture *last = change->last, *next = change->next;

	if (next->held)
		return false;
	return change->knowledge != MODULE_KNOWN || last->marks != next->marks ||
	       memcmp(last->cells, next->cells, sizeof(last->cells)) != 0 ||
	       strcmp(last->text, next->text) != 0;
}
