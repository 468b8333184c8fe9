/* The mqtt and http sections. */
#include <string.h>

#include "base/address.h"
#include "base/duration.h"
#include "base/topic.h"
#include "config/sections.h"

enum {
	PREFIX_MAX = 128,
	BROWSE_MAX = 64
};

/* A section or key that may also be just true or false. */
static bool is_switch(const cJSON *node, bool *on)
{
	return parse_boolean(json_text(node), on);
}

static const char *load_prefix(struct loader *loader, const cJSON *node, const char *fallback)
{
	const char *prefix = load_text(loader, node);

	if (!prefix)
		return fallback;
	if (!topic_is_filter(prefix) || topic_has_wildcard(prefix) || prefix[0] == '$' ||
	    prefix[strlen(prefix) - 1] == '/' || strlen(prefix) > PREFIX_MAX)
		refuse_value(
			loader->error, node,
			"%s must be a topic of up to %d bytes, without + or #, a $ in front or a / at the end",
			key_of(node), PREFIX_MAX);
	return prefix;
}

static void load_topics(struct loader *loader, struct fields *fields)
{
	struct mqtt_config *mqtt = &loader->config->mqtt;
	const cJSON *prefix = fields_get(fields, "prefix");
	const cJSON *discovery = fields_get(fields, "discovery");
	bool discover = true;

	mqtt->prefix = load_prefix(loader, prefix, "glyphd");
	mqtt->status_topic = config_own(loader->config, xformat("%s/status", mqtt->prefix));
	mqtt->discovery = load_prefix(loader, is_switch(discovery, &discover) ? NULL : discovery,
				      "homeassistant");
	if (!discover)
		mqtt->discovery = NULL;
	if (text_equal(mqtt->prefix, mqtt->discovery))
		refuse_value(loader->error, prefix ? prefix : discovery,
			     "prefix and discovery must differ, as each has a status topic");
}

static void load_tls(struct loader *loader, const cJSON *node)
{
	struct mqtt_config *mqtt = &loader->config->mqtt;

	if (!node || is_switch(node, &mqtt->tls))
		return;
	struct fields fields =
		fields_open(node, "tls must be true or false, or else it", loader->error);
	mqtt->tls = true;
	mqtt->ca_file = load_credential_path(loader, fields_get(&fields, "ca_file"));
	mqtt->cert_file = load_credential_path(loader, fields_get(&fields, "cert_file"));
	mqtt->key_file = load_credential_path(loader, fields_get(&fields, "key_file"));
	if (fields_close(&fields) && !mqtt->cert_file != !mqtt->key_file)
		refuse_key(loader->error, node, "cert_file and key_file go together");
}

static const char **load_list(struct loader *loader, const cJSON *node, bool (*valid)(const char *),
			      const char *rule)
{
	const char **list =
		config_own(loader->config, xcalloc(cJSON_GetArraySize(node) + 2, sizeof(char *)));
	size_t count = 0;

	for (const cJSON *item = items_first(node); item; item = items_next(node, item)) {
		list[count] = load_text(loader, item);
		if (list[count] && !valid(list[count++]))
			refuse_value(loader->error, item, "each of %s must be %s", node->string,
				     rule);
	}
	return list;
}

/* A shared subscription would take messages away from the rest of its group. */
static bool is_browsable(const char *filter)
{
	return topic_is_filter(filter) && topic_unshared(filter) == filter;
}

static const char **load_browse(struct loader *loader, const cJSON *node)
{
	static const char *everything[] = {"#", NULL};
	bool all = false;

	if (is_switch(node, &all))
		return all ? everything : NULL;
	if (cJSON_GetArraySize(node) > BROWSE_MAX)
		refuse_key(loader->error, node, "browse may have up to %d filters", BROWSE_MAX);
	const char **filters = load_list(loader, node, is_browsable,
					 "a topic filter such as zigbee2mqtt/#, without $share");
	return *filters ? filters : NULL;
}

static enum mqtt_version load_version(struct loader *loader, const cJSON *node)
{
	static const char *const names[MQTT_VERSION_COUNT + 1] = {
		[MQTT_AUTO] = "auto", [MQTT_5] = "5", [MQTT_3_1_1] = "3.1.1"};

	if (text_equal(json_text(node), "5.0"))
		return MQTT_5;
	return read_choice(node, names, MQTT_AUTO, loader->error);
}

/* The prefix is already unique on its broker. */
static const char *default_client_id(struct loader *loader, const char *prefix)
{
	if (strcmp(prefix, "glyphd") == 0 ||
	    (text_after(prefix, "glyphd-") && !strchr(prefix, '/')))
		return prefix;
	char *id = xformat("glyphd:%s", prefix);

	/* Mosquitto's plugins deny everything to an id with a slash. */
	for (char *slash = id; (slash = strchr(slash, '/'));)
		*slash = ':';
	return config_own(loader->config, id);
}

void load_mqtt(struct loader *loader, const cJSON *node)
{
	static const struct duration_rule keepalive = {5 * SECOND, 18 * HOUR, false};
	struct mqtt_config *mqtt = &loader->config->mqtt;
	bool wanted = node != NULL;

	if (is_switch(node, &wanted))
		node = NULL;
	if (!wanted)
		return;
	struct fields fields = fields_open(node, "mqtt", loader->error);
	const char *host = load_host(loader, fields_get(&fields, "host"));
	mqtt->host = host ? host : "localhost";
	load_tls(loader, fields_get(&fields, "tls"));
	mqtt->port = fields_integer(&fields, "port", 1, UINT16_MAX, mqtt->tls ? 8883 : 1883);
	load_topics(loader, &fields);
	mqtt->username = load_text(loader, fields_get(&fields, "username"));
	mqtt->password = load_secret(loader, &fields, "password", "password_file");
	mqtt->client_id = load_text(loader, fields_get(&fields, "client_id"));
	if (!mqtt->client_id)
		mqtt->client_id = default_client_id(loader, mqtt->prefix);
	mqtt->version = load_version(loader, fields_get(&fields, "version"));
	mqtt->browse = load_browse(loader, fields_get(&fields, "browse"));
	mqtt->keepalive = (int)(read_duration(fields_get(&fields, "keepalive"), keepalive, MINUTE,
					      loader->error) /
				SECOND);
	if (fields_close(&fields) && mqtt->password && !mqtt->username)
		refuse_key(loader->error, node, "a password needs a username");
}

static bool is_host_name(const char *text)
{
	return !strpbrk(text, "/: *");
}

static bool is_origin(const char *text)
{
	const char *scheme_end = strstr(text, "://");

	return scheme_end && scheme_end[3] && !strpbrk(scheme_end + 3, "/ *");
}

static bool fits_a_header(const char *token)
{
	for (; *token; token++)
		if ((uint8_t)*token <= ' ' || (uint8_t)*token > '~')
			return false;
	return true;
}

void load_http(struct loader *loader, const cJSON *node)
{
	struct http_config *http = &loader->config->http;

	http->enabled = true;
	struct fields fields =
		fields_open(is_switch(node, &http->enabled) ? NULL : node, "http", loader->error);
	const cJSON *listen = fields_get(&fields, "listen");
	http->listen = read_text(listen, "127.0.0.1:8480", loader->error);
	if (!address_parse(http->listen, &http->address))
		refuse_value(
			loader->error, listen,
			"listen must be an IP address and a port, such as 127.0.0.1:8480 or \"[::]:8480\"");
	http->token = load_secret(loader, &fields, "token", "token_file");
	if (http->token && !fits_a_header(http->token))
		refuse_key(loader->error, node, "the token must be printable ASCII without spaces");
	http->allow_anonymous = fields_boolean(&fields, "allow_anonymous", false);
	http->hosts = load_list(loader, fields_get(&fields, "hosts"), is_host_name,
				"a host name without a port");
	http->cors_origins =
		load_list(loader, fields_get(&fields, "cors_origins"), is_origin,
			  "an origin such as https://home.example:8123, without a / at the end");
	if (fields_close(&fields) && !address_is_local(&http->address) && !http->token &&
	    !http->allow_anonymous)
		refuse_value(loader->error, listen,
			     "listening beyond loopback needs a token, or allow_anonymous: true");
}
