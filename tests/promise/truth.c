#include "truth.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* What a text may hold here besides its characters. */
#define ZEROS '#' /* any number of them, or none */
#define SIGN '='  /* that may follow a label */
#define REST '~'  /* whatever holds no digit */
#define UNIT '|'  /* a space, after which nothing may stand in for a letter */

static int64_t ten_to(int power)
{
	return power > 0 ? 10 * ten_to(power - 1) : 1;
}

void amount_print(char text[48], struct amount amount, int places)
{
	int64_t dropped = amount.places - places > 18 ? INT64_MAX : ten_to(amount.places - places);
	int64_t size = llabs(amount.digits), kept = size / dropped;
	char digits[48], *to = digits + sizeof(digits);
	int zeros = places - amount.places;

	kept += size % dropped >= dropped - size % dropped;
	if (amount.digits < 0 && kept)
		*text++ = '-';
	*--to = 0;
	for (int i = 0; i <= places || kept; i++) {
		if (i && i == places)
			*--to = '.';
		*--to = (char)('0' + (i < zeros ? 0 : kept % 10));
		kept /= i < zeros ? 1 : 10;
	}
	memcpy(text, to, strlen(to) + 1);
}

struct amount amount_convert(struct amount amount, struct amount scale, struct amount offset)
{
	int places = amount.places + scale.places;

	return (struct amount){amount.digits * scale.digits * ten_to(offset.places - places) +
				       offset.digits * ten_to(places - offset.places),
			       places > offset.places ? places : offset.places};
}

/* One way of laying a text against a reading, up to where it has got. */
struct walk {
	const struct question *question;
	bool is_text;
	bool in_unit;
	const char *asked;	    /* what is left of the text */
	const char *read;	    /* and of the reading */
	char last_asked, last_read; /* or 0 after a space */
};

static bool is_one_of(char character, const char *set)
{
	return character && strchr(set, character);
}

static bool groups_thousands(const char *asked)
{
	return *asked == ',' && strspn(asked + 1, "0123456789") == 3;
}

static bool looks_right(const struct walk *walk)
{
	const char *lookalike = strchr("O0D0I1i1l1Z2z2S5s5B8g9", *walk->asked);
	bool stands_in = !walk->in_unit && *walk->read == '_';

	if (isdigit(*walk->asked) || *walk->asked == '-')
		return *walk->read == *walk->asked;
	if (groups_thousands(walk->asked) || *walk->asked == '\'')
		return is_one_of(*walk->read, ",'?_^");
	if (is_one_of(*walk->asked, ".,:"))
		return *walk->read == '.' || *walk->read == *walk->asked ||
		       (walk->question->board->lacks_points &&
			(*walk->asked == ':'
				 ? *walk->read == '?'
				 : stands_in && (walk->is_text || walk->asked[1] == SIGN)));
	return *walk->read == '?' || stands_in || (lookalike && *walk->read == lookalike[1]) ||
	       (*walk->asked == '*' && *walk->read == '\'');
}

/* A number may not fall apart, and nothing may join it that reads as a digit. */
static bool joins_right(const struct walk *walk)
{
	static const char *const before = "0123456789.,:-", *const after = "0123456789.,:";

	if (is_one_of(walk->last_asked, before) && is_one_of(*walk->asked, after))
		return walk->last_read;
	return !is_one_of(walk->last_read, before) || !is_one_of(*walk->read, after);
}

static bool may_be_left_out(const struct walk *walk)
{
	return is_one_of(*walk->asked, "*'") || *walk->asked == SIGN ||
	       groups_thousands(walk->asked) ||
	       (walk->is_text && walk->question->board->lacks_letters &&
		!is_one_of(*walk->asked, "0123456789.,:-"));
}

/* While one digit fills the window, more of the same change nothing on the wire. */
static bool is_hidden_by_its_like(const struct walk *walk)
{
	int window = walk->question->window;

	if (!window || !isdigit(*walk->asked) || walk->read - walk->question->reading < window)
		return false;
	for (int i = 1; i <= window; i++)
		if (walk->read[-i] != *walk->asked)
			return false;
	return true;
}

static bool reaches_end(struct walk walk, bool has_digits)
{
	if (is_hidden_by_its_like(&walk)) {
		struct walk on = walk;

		on.asked++;
		if (reaches_end(on, has_digits))
			return true;
	}
	for (; *walk.asked == ' ' || *walk.asked == UNIT; walk.asked++) {
		walk.in_unit |= *walk.asked == UNIT;
		walk.last_asked = 0;
	}
	for (; *walk.read == ' '; walk.read++)
		walk.last_read = 0;
	if (!*walk.read && (walk.question->is_start || !*walk.asked))
		return true;
	if (!*walk.asked || *walk.asked == REST)
		return *walk.asked && !has_digit(walk.read);

	struct walk on = walk;
	on.asked++;
	if (*walk.asked == ZEROS) {
		if (reaches_end(on, has_digits))
			return true;
		on = walk;
		on.last_asked = on.last_read = *on.read++;
		walk.asked = "0";
		return *walk.read == '0' && joins_right(&walk) && reaches_end(on, has_digits);
	}
	if (may_be_left_out(&walk)) {
		/* Thousands may be set apart by a space, or by nothing. */
		if (!walk.last_read || !is_one_of(*walk.asked, ",'"))
			on.last_asked = 0;
		if (reaches_end(on, has_digits))
			return true;
	}
	/* Letters may touch each other. On dots they have shapes of their own, and may touch
	 * digits. */
	bool is_letters = walk.question->board->is_matrix
				  ? isalpha(walk.last_asked) || isalpha(*walk.asked)
				  : isalpha(walk.last_asked) && isalpha(*walk.asked);
	if (!*walk.read || !looks_right(&walk) ||
	    (has_digits && !is_letters && !joins_right(&walk)))
		return false;
	on.last_asked = *walk.asked;
	on.last_read = *on.read++;
	return reaches_end(on, has_digits);
}

static bool spells(const struct question *question, const char *text, bool is_text)
{
	return reaches_end((struct walk){question, is_text, false, text, question->reading},
			   has_digit(text));
}

static int answer_parts(const struct question *question, const char *label, const char *value,
			const char *unit, bool is_text)
{
	char text[200];

	for (int with = 0; with < 4; with++) {
		if ((with & 1 && !unit) || (with & 2 && !label))
			continue;
		char *to = with & 2 ? stpcpy(stpcpy(text, label), (char[]){SIGN, ' ', 0}) : text;
		stpcpy(stpcpy(to, value), with & 1 ? unit : "");
		if (spells(question, text, is_text))
			return ANSWER_YES | (with & 1 ? ANSWER_WITH_UNIT : 0) |
			       (with & 2 ? ANSWER_WITH_LABEL : 0) |
			       (has_digit(text) ? 0 : ANSWER_WITHOUT_DIGITS);
	}
	return ANSWER_NO;
}

/* "0g" for 0.4, where "0.4" has room. */
static bool unit_hides_value(const struct truth *truth, const struct question *question,
			     const char *figure)
{
	char finer[48];

	/* Eight columns have no room for -0.4. */
	if (truth->amount.digits < 0 && question->board->is_matrix && question->board->width == 8)
		return false;
	amount_print(finer, truth->amount, 1);
	return strcmp(figure, "0") == 0 && strcmp(finer, "0.0") != 0 && truth->decimals != 0 &&
	       !question->board->lacks_points;
}

/* A quick way to rule most figures out. */
static bool holds_digits_of(const char *reading, const char *figure)
{
	for (; *reading && *figure; reading++)
		figure += *reading == *figure;
	return !*figure;
}

static int answer_figure(const struct truth *truth, const struct question *question,
			 const char *figure, const char *suffix)
{
	char value[64] = "-", *to = value + (*figure == '-');

	if (!question->is_start && !question->window && !holds_digits_of(question->reading, figure))
		return ANSWER_NO;
	if (truth->padded)
		*to++ = ZEROS;
	to = stpcpy(to, figure + (*figure == '-'));
	*to++ = UNIT;
	stpcpy(to, suffix);
	return answer_parts(question, truth->label, value,
			    unit_hides_value(truth, question, figure) ? NULL : truth->unit, false);
}

static int answer_number(const struct truth *truth, const struct question *question)
{
	static const char *const suffixes[] = {"", "k", "M", "G"};
	struct amount amount = truth->amount;
	char figure[48];

	for (int i = 0; i < (truth->compact ? LENGTH(suffixes) : 1); i++, amount.places += 3) {
		int most = truth->decimals < 0 ? amount.places : truth->decimals + 3 * i;

		for (int places = most; places >= 0; places--) {
			amount_print(figure, amount, places);
			int answer = answer_figure(truth, question, figure, suffixes[i]);
			if (answer)
				return answer | (places < amount.places ? ANSWER_ROUNDED : 0) |
				       (i ? ANSWER_COMPACT : 0);
		}
	}
	return ANSWER_NO;
}

/* Rounded up: to seconds, and from 100 minutes on to minutes or hours. */
static int answer_time_left(const struct truth *truth, const struct question *question, int left)
{
	int minutes = (left + 59) / 60, answer = ANSWER_NO;
	char texts[2][32] = {"", ""};

	if (left < 6000) {
		APPEND(texts[0], "%02d:%02d", left / 60, left % 60);
	} else if (question->board->lacks_letters) {
		APPEND(texts[0], "%d", minutes);
	} else {
		APPEND(texts[0], "%dh%02d", minutes / 60, minutes % 60);
		APPEND(texts[1], "%dh", (minutes + 59) / 60);
	}
	for (int i = 0; !answer && i < LENGTH(texts) && *texts[i]; i++)
		answer = answer_parts(question, truth->label, texts[i], NULL, false);
	return answer;
}

static int answer_countdown(const struct truth *truth, const struct question *question)
{
	micros from = question->since > truth->since ? question->since : truth->since;
	int most = (int)((truth->zero_at - from) / 1000000 + 1), answer = ANSWER_NO;
	/* Saved state rounds times to milliseconds, which can move the end by a few. */
	int least = (int)((truth->zero_at - story.now - 20 * MS + 999999) / 1000000);

	for (int left = least > 0 ? least : 0; !answer && (left <= most || !left); left++)
		answer = answer_time_left(truth, question, left);
	return answer;
}

/* Time that has passed is rounded down. */
static int answer_running_time(const struct truth *truth, const struct question *question)
{
	micros from = question->since > truth->since ? question->since : truth->since;
	int most = (int)((story.now + 20 * MS - truth->zero_at) / 1000000), answer = ANSWER_NO;

	for (int run = (int)((from - 20 * MS - truth->zero_at) / 1000000); !answer && run <= most;
	     run++) {
		char text[32] = "";

		APPEND(text, "%s%02d:%02d", truth->kind == TRUTH_CLOCK ? "12:" : "", run / 60,
		       run % 60);
		answer = answer_parts(question, truth->label, text, NULL, false);
	}
	return answer;
}

bool truth_ticks(const struct truth *truth)
{
	return truth->kind == TRUTH_COUNTDOWN || truth->kind == TRUTH_STOPWATCH ||
	       truth->kind == TRUTH_CLOCK;
}

int truth_answer(const struct truth *truth, const struct question *question)
{
	switch (truth->kind) {
	case TRUTH_TEXT:
		return answer_parts(question, truth->label, truth->text, NULL, true);
	case TRUTH_NUMBER:
		return answer_number(truth, question);
	case TRUTH_COUNTDOWN:
		return answer_countdown(truth, question);
	case TRUTH_STOPWATCH:
	case TRUTH_CLOCK:
		return answer_running_time(truth, question);
	case TRUTH_BAR:
		return has_digit(question->reading) ? answer_number(truth, question) : ANSWER_YES;
	case TRUTH_NO_VALUE:
		break;
	}
	return ANSWER_NO;
}

int label_answer(const char *label, const struct question *question)
{
	char text[32];

	/* It may never be a bare number. */
	if (!question->is_start && !strpbrk(question->reading, "?_"))
		return ANSWER_NO;
	stpcpy(stpcpy(text, label), (char[]){SIGN, ' ', REST, 0});
	if (!spells(question, text, false))
		return ANSWER_NO;
	return ANSWER_YES | ANSWER_ONLY_LABEL | (has_digit(text) ? 0 : ANSWER_WITHOUT_DIGITS);
}
