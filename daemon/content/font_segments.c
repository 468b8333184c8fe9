/*
 *  aaa
 * f   b
 *  ggg
 * e   c
 *  ddd
 */
#include "base/memory.h"
#include "content/font.h"
#include "protocols/model.h"

/* Beyond I, O, S, Z, q and |, no character may look like a digit or a minus. */
static const char *const shapes[] = {
	[' '] = "",	   ['!'] = "abg",
	['"'] = "bf",	   ['#'] = "bcdefg",
	['$'] = "acdf",	   ['%'] = "beg",
	['&'] = "acdeg",   ['\''] = "f",
	['('] = "adef",	   [')'] = "abcd",
	['*'] = "bfg",	   ['+'] = "efg",
	['-'] = "g",	   ['/'] = "be",
	['0'] = "abcdef",  ['1'] = "bc",
	['2'] = "abdeg",   ['3'] = "abcdg",
	['4'] = "bcfg",	   ['5'] = "acdfg",
	['6'] = "acdefg",  ['7'] = "abc",
	['8'] = "abcdefg", ['9'] = "abcdfg",
	[';'] = "acd",	   ['<'] = "afg",
	['='] = "dg",	   ['>'] = "abg",
	['?'] = "abeg",	   ['@'] = "abcdeg",
	['A'] = "abcefg",  ['B'] = "cdefg",
	['C'] = "adef",	   ['D'] = "bcdeg",
	['E'] = "adefg",   ['F'] = "aefg",
	['G'] = "acdef",   ['H'] = "bcefg",
	['I'] = "bc",	   ['J'] = "bcde",
	['K'] = "acefg",   ['L'] = "def",
	['M'] = "aceg",	   ['N'] = "abcef",
	['O'] = "abcdef",  ['P'] = "abefg",
	['Q'] = "abdfg",   ['R'] = "aef",
	['S'] = "acdfg",   ['T'] = "defg",
	['U'] = "bcdef",   ['V'] = "bcdef",
	['W'] = "bdfg",	   ['X'] = "bcefg",
	['Y'] = "bcdfg",   ['Z'] = "abdeg",
	['['] = "adef",	   ['\\'] = "cf",
	[']'] = "abcd",	   ['^'] = "abf",
	['_'] = "d",	   ['`'] = "b",
	['a'] = "abcdeg",  ['b'] = "cdefg",
	['c'] = "deg",	   ['d'] = "bcdeg",
	['e'] = "abdefg",  ['f'] = "aefg",
	['g'] = "acdef",   ['h'] = "cefg",
	['i'] = "e",	   ['j'] = "cd",
	['k'] = "acefg",   ['l'] = "def",
	['m'] = "aceg",	   ['n'] = "ceg",
	['o'] = "cdeg",	   ['p'] = "abefg",
	['q'] = "abcfg",   ['r'] = "eg",
	['s'] = "acdfg",   ['t'] = "defg",
	['u'] = "cde",	   ['v'] = "cde",
	['w'] = "bdfg",	   ['x'] = "bcefg",
	['y'] = "bcdfg",   ['z'] = "abdeg",
	['{'] = "bcg",	   ['|'] = "ef",
	['}'] = "efg",	   ['~'] = "ag",
	[OVERLINE] = "a",  [DEGREE_SIGN] = "abfg",
};

int font_shape(const char *names)
{
	int segments = 0;

	if (!names)
		return -1;
	for (; *names; names++)
		segments |= 1 << (*names - 'a');
	return segments;
}

int font_segments(uint32_t character)
{
	return font_shape(character < COUNT(shapes) ? shapes[character] : NULL);
}
