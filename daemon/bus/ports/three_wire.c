/* Enable low, each bit from the highest set as the clock rises and taken as it falls, enable high.
 */
#include "bus/ports/waveform.h"

enum {
	LEVEL_US = 50, /* 10 kHz at most */
};

static void compose(const struct frame *frame, struct moves *moves)
{
	moves_add(moves, 0, LEVEL_US, EXPECT_NOTHING);
	for (int bit = frame->skip_bits; bit < 8 * frame->length; bit++) {
		unsigned data = frame->bytes[bit / 8] & 0x80 >> bit % 8 ? DATA : 0;

		moves_add(moves, data | CLOCK, LEVEL_US, EXPECT_NOTHING);
		moves_add(moves, data, LEVEL_US, EXPECT_NOTHING);
	}
	moves_add(moves, ENABLE, 0, EXPECT_NOTHING);
}

const struct waveform_ops three_wire = {.idle = ENABLE, .compose = compose};
