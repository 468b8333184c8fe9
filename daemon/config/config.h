/* The configuration, checked and from then on unchanging. All of it is freed together. */
#pragma once

#include <sys/socket.h>

#include "base/clock.h"
#include "base/json.h"
#include "base/text.h"
#include "protocols/model.h"

enum {
	PAGES_MAX = 32
};

enum mqtt_version {
	MQTT_AUTO,
	MQTT_5,
	MQTT_3_1_1,
	MQTT_VERSION_COUNT
};

struct mqtt_config {
	const char *host; /* NULL to run without a broker */
	int port;
	const char *prefix;
	const char *status_topic; /* under the prefix; the will and discovery must agree on it */
	const char *discovery;	  /* NULL when it is off */
	const char *username, *password, *client_id;
	int keepalive;
	enum mqtt_version version;
	bool tls;
	const char *ca_file, *cert_file, *key_file;
	const char **browse; /* filters, ending with NULL; NULL if nothing may be browsed */
};

struct http_config {
	bool enabled;
	const char *listen;
	struct sockaddr_storage address;
	const char *token; /* or NULL */
	bool allow_anonymous;
	const char **hosts, **cors_origins; /* each ends with NULL */
};

enum gpio_line {
	LINE_ENABLE,
	LINE_CLOCK,
	LINE_DATA,
	LINE_COUNT
};
enum {
	DEVICE_SIZE = 256
};

/* Holds no pointer, so that a bus can keep a copy while it finishes after a reload. */
struct bus_config {
	char name[NAME_SIZE];
	enum port_type type;
	char device[DEVICE_SIZE]; /* a path, a chip's label or a host; empty on a virtual bus */
	int tcp_port;
	int baud;
	int speed;			   /* of an SPI clock, in Hz */
	usec gap;			   /* 0 for each model's own */
	char lines[LINE_COUNT][NAME_SIZE]; /* offsets or names; empty for a line that it lacks */
	bool inverted[LINE_COUNT];
};

struct night_config {
	bool enabled;
	usec from, to; /* since midnight */
	bool off;
	int brightness;
};

enum on_stop {
	STOP_BLANK,
	STOP_MARK,
	STOP_KEEP,
	STOP_COUNT
};

struct display_config {
	char name[NAME_SIZE];
	size_t bus;   /* an index into buses */
	usec refresh; /* 0 for never */
	enum on_stop on_stop;
	struct night_config night;
	const cJSON *pages;		/* an object, or NULL */
	const struct mqtt_config *mqtt; /* for the pages that follow topics */
	struct settings settings;
};

struct config {
	struct mqtt_config mqtt;
	struct http_config http;
	const char *state_file; /* or NULL */
	struct bus_config *buses;
	size_t bus_count;
	struct display_config *displays;
	size_t display_count;

	cJSON *document;
	void **owned;
	size_t owned_count;
};

/* Frees the memory along with the configuration. Returns it. */
void *config_own(struct config *config, void *memory);
void config_free(struct config *config);

/* Whether a port that was opened for one serves the other. */
bool bus_config_same_port(const struct bus_config *a, const struct bus_config *b);
/* Whether the same connection to the broker serves both. */
bool mqtt_config_same_session(const struct mqtt_config *a, const struct mqtt_config *b);
/* Whether all that the filter, or topic, matches lies within one filter of browse. */
bool mqtt_config_may_browse(const struct mqtt_config *config, const char *filter);
