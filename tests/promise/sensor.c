#include "sensor.h"

#include <stdlib.h>
#include <string.h>

#define WORDS "gate 17 open"

static int seconds_of(const struct sensor *sensor)
{
	return (int)(llabs(sensor->amount.digits) % 6000);
}

static struct truth truth_of_amount(const struct sensor *sensor)
{
	char text[48] = "";

	if (sensor->kind == SENSOR_PLAIN || sensor->kind == SENSOR_WITH_UNIT)
		return style_number(&sensor->style, sensor->amount, sensor->at);
	if (sensor->kind == SENSOR_TEXT)
		amount_print(text, sensor->amount, sensor->amount.places);
	else
		APPEND(text, "%02d:%02d", seconds_of(sensor) / 60, seconds_of(sensor) % 60);

	struct truth truth = style_text(&sensor->style, text, sensor->at);
	if (sensor->kind == SENSOR_COUNTDOWN)
		truth.kind = TRUTH_COUNTDOWN;
	truth.zero_at = sensor->at + seconds_of(sensor) * (1000 * MS);
	return truth;
}

static void note(const struct sensor *sensor, const char *name)
{
	struct truth truth = sensor->sent == SENT_WORDS
				     ? style_text(&sensor->style, WORDS, sensor->at)
				     : truth_of_amount(sensor);

	if (sensor->sent == SENT_NOTHING || sensor->is_hidden || sensor->is_invalid ||
	    (sensor->sent == SENT_KILOWATTS && !sensor->may_relearn))
		truth.kind = TRUTH_NO_VALUE;
	APPEND(truth.owner, OWNER_PAGE "%s", name);
	/* A reload may find it stale already, which counts as going stale now. */
	if (*sensor->name && truth.goes_stale && truth.until <= story.now) {
		truth.kind = TRUTH_NO_VALUE;
		truth.until = story.now;
	}
	if (sensor->is_invalid)
		ledger_withdraw(sensor->ledger, truth.owner);
	else
		ledger_end(sensor->ledger, truth.owner);
	ledger_add(sensor->ledger, &truth);
}

void sensor_edit(struct sensor *sensor, const char *name, struct ledger *ledger)
{
	static const enum sensor_kind kinds[] = {SENSOR_PLAIN,	   SENSOR_PLAIN,     SENSOR_PLAIN,
						 SENSOR_WITH_UNIT, SENSOR_WITH_UNIT, SENSOR_TEXT,
						 SENSOR_DURATION,  SENSOR_COUNTDOWN};

	if (one_in(3)) {
		*sensor = (struct sensor){.ledger = ledger, .was_shown = sensor->was_shown};
	} else if (*sensor->name) {
		sensor->may_relearn = true;
	} else {
		*sensor = (struct sensor){
			.ledger = ledger, .kind = ANY(kinds), .was_shown = sensor->was_shown};
		sensor->has_show_if = one_in(6);
		sensor->is_hidden = sensor->has_show_if && !sensor->was_shown;
		sensor->has_valid_if = one_in(4);
		APPEND(sensor->name, "%s", name);
	}
	style_draw(&sensor->style,
		   sensor->kind == SENSOR_PLAIN || sensor->kind == SENSOR_WITH_UNIT);
	style_add_lifetime(&sensor->style);
	note(sensor, name);
}

static void print_amount(struct sensor *sensor, char payload[64])
{
	if (sensor->kind == SENSOR_DURATION || sensor->kind == SENSOR_COUNTDOWN)
		append(payload, 64, "%d", seconds_of(sensor));
	else
		amount_print(payload, sensor->amount, sensor->amount.places);
	if (sensor->kind != SENSOR_WITH_UNIT)
		return;
	if (sensor->knows_unit && !sensor->may_relearn && one_in(5))
		sensor->sent = SENT_KILOWATTS;
	append(payload, 64, sensor->sent == SENT_KILOWATTS ? " kW" : " W");
	sensor->knows_unit |= !sensor->is_invalid;
}

struct publication sensor_send(struct sensor *sensor, struct amount amount)
{
	static const char *const no_values[] = {"", "unavailable", "{'broken': 12"};
	struct publication publication = {0};

	sensor->sent = !one_in(8) ? SENT_AMOUNT : one_in(2) ? SENT_WORDS : SENT_NOTHING;
	sensor->amount = amount;
	sensor->at = story.now;
	if (sensor->sent == SENT_AMOUNT)
		print_amount(sensor, publication.payload);
	else
		APPEND(publication.payload, "%s",
		       sensor->sent == SENT_WORDS    ? WORDS
		       : sensor->kind == SENSOR_TEXT ? ""
						     : ANY(no_values));
	APPEND(publication.topic, "%s", sensor->name);
	note(sensor, sensor->name);
	return publication;
}

struct publication sensor_signal(struct sensor *sensor, struct amount amount)
{
	struct publication publication = {0};
	bool is_show_if = sensor->has_show_if && (!sensor->has_valid_if || one_in(2));
	bool *fails = is_show_if ? &sensor->is_hidden : &sensor->is_invalid;

	if (!is_show_if && !sensor->has_valid_if)
		return sensor_send(sensor, amount);
	*fails = !*fails && one_in(2);
	sensor->was_shown = is_show_if ? !*fails : sensor->was_shown;
	/* The value from before may never be shown again. */
	if (*fails && !is_show_if) {
		story.tallies[TALLY_WITHDRAWN] += sensor->sent == SENT_AMOUNT;
		sensor->sent = SENT_NOTHING;
	}
	APPEND(publication.topic, "%s/%s", sensor->name, is_show_if ? "show" : "valid");
	APPEND(publication.payload, *fails ? "off" : "on");
	note(sensor, sensor->name);
	return publication;
}

void sensor_write(const struct sensor *sensor, char *yaml, int size)
{
	static const char *const keys[] = {[SENSOR_PLAIN] = "",
					   [SENSOR_WITH_UNIT] = ", as: number",
					   [SENSOR_TEXT] = ", as: text",
					   [SENSOR_DURATION] = ", as: duration",
					   [SENSOR_COUNTDOWN] = ", as: countdown"};
	const char *name = sensor->name;

	if (!*name)
		return;
	append(yaml, size, "\n    %s: {topic: %s%s%s", name, name, keys[sensor->kind],
	       sensor->style.keys);
	if (sensor->has_show_if)
		append(yaml, size, ", show_if: {topic: %s/show, is: 'on'}", name);
	if (sensor->has_valid_if)
		append(yaml, size, ", valid_if: {topic: %s/valid, is: 'on'}", name);
	append(yaml, size, "},");
}
