/*
 *  aaaaa
 * fj k lb
 * f jkl b
 *  gg ii
 * e mno c
 * em n oc
 *  ddddd
 *
 * A segment's letter is its bit in a cell, so there is no h: that bit is the point.
 */
#include "base/memory.h"
#include "content/font.h"
#include "protocols/model.h"

/* Beyond O, S, l and |, no character may look like a digit or a minus. */
/* clang-format off */
static const char *const shapes[] = {
	[' '] = "",         ['!'] = "kd",       ['"'] = "fk",       ['#'] = "bcdgikn",
	['$'] = "acdfgikn", ['%'] = "cfgilm",   ['&'] = "adegjlo",  ['\''] = "k",
	['('] = "lo",       [')'] = "jm",       ['*'] = "gijklmno", ['+'] = "gikn",
	['-'] = "gi",       ['/'] = "lm",       [';'] = "km",       ['<'] = "dlm",
	['='] = "dgi",      ['>'] = "djo",      ['?'] = "abin",     ['@'] = "abdefik",
	['['] = "adef",     ['\\'] = "jo",      [']'] = "abcd",     ['^'] = "mo",
	['_'] = "d",        ['`'] = "j",        ['{'] = "adgjm",    ['|'] = "kn",
	['}'] = "adilo",    ['~'] = "gl",       [OVERLINE] = "a",   [DEGREE_SIGN] = "abfgi",

	['0'] = "abcdef",   ['1'] = "bc",       ['2'] = "abdegi",   ['3'] = "abcdgi",
	['4'] = "bcfgi",    ['5'] = "acdfgi",   ['6'] = "acdefgi",  ['7'] = "abc",
	['8'] = "abcdefgi", ['9'] = "abcdfgi",

	['A'] = "abcefgi",  ['B'] = "abcdikn",  ['C'] = "adef",     ['D'] = "abcdkn",
	['E'] = "adefg",    ['F'] = "aefg",     ['G'] = "acdefi",   ['H'] = "bcefgi",
	['I'] = "adkn",     ['J'] = "bcde",     ['K'] = "efglo",    ['L'] = "def",
	['M'] = "bcefjl",   ['N'] = "bcefjo",   ['O'] = "abcdef",   ['P'] = "abefgi",
	['Q'] = "abcdefo",  ['R'] = "abefgio",  ['S'] = "acdij",    ['T'] = "akn",
	['U'] = "bcdef",    ['V'] = "eflm",     ['W'] = "bcefmo",   ['X'] = "jlmo",
	['Y'] = "jln",      ['Z'] = "adlm",

	['a'] = "degn",     ['b'] = "defgo",    ['c'] = "degi",     ['d'] = "bcdegi",
	['e'] = "degm",     ['f'] = "giln",     ['g'] = "acdefi",   ['h'] = "cefgi",
	['i'] = "n",        ['j'] = "bcd",      ['k'] = "klno",     ['l'] = "kn",
	['m'] = "cegin",    ['n'] = "cegi",     ['o'] = "cdegi",    ['p'] = "aefgl",
	['q'] = "abcdefo",  ['r'] = "eg",       ['s'] = "dio",      ['t'] = "defg",
	['u'] = "cde",      ['v'] = "em",       ['w'] = "cemo",     ['x'] = "jlmo",
	['y'] = "bcdik",    ['z'] = "dgm",
};
/* clang-format on */

int font_fourteen(uint32_t character)
{
	return font_shape(character < COUNT(shapes) ? shapes[character] : NULL);
}
