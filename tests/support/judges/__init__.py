"""
Other people's drivers, run on mock buses. A judge takes a list of pictures and its driver's own
options, and gives for each picture the frames that the driver sent, as LoggedWire has them.

A picture has one of text, segments and bitmap, as content does; a level of brightness from 0; and
"on". A driver that cannot dim or switch off is given no picture that needs it.
"""
