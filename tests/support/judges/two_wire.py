"""The TM1637's two lines, for drivers that move them by themselves."""


def read_frames(changes):
    """Takes pairs of "clock" or "data" and its new level. Both lines idle high."""
    levels, bits, frames = {"clock": 1, "data": 1}, None, []
    for line, level in changes:
        if levels[line] == level:
            continue
        levels[line] = level
        if line == "clock":
            if level and bits is not None:
                bits += str(levels["data"])
        elif levels["clock"]:
            # A start or a stop. Every ninth bit is the ACK, and an unfinished byte is dropped.
            if bits and len(bits) >= 9:
                frames.append((bytes(int(bits[at:at + 8][::-1], 2)
                                     for at in range(0, len(bits) - 8, 9)), None))
            bits = None if level else ""
    return frames
