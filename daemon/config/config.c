#include "config/config.h"

#include <string.h>

#include "base/topic.h"

void *config_own(struct config *config, void *memory)
{
	if (powerof2(config->owned_count))
		config->owned =
			xresize(config->owned, 2 * config->owned_count + 1, sizeof(*config->owned));
	config->owned[config->owned_count++] = memory;
	return memory;
}

void config_free(struct config *config)
{
	if (!config)
		return;
	for (size_t i = 0; i < config->owned_count; i++)
		free(config->owned[i]);
	free(config->owned);
	cJSON_Delete(config->document);
	free(config);
}

bool bus_config_same_port(const struct bus_config *a, const struct bus_config *b)
{
	for (int i = 0; i < LINE_COUNT; i++)
		if (strcmp(a->lines[i], b->lines[i]) != 0 || a->inverted[i] != b->inverted[i])
			return false;
	return strcmp(a->device, b->device) == 0 && a->tcp_port == b->tcp_port &&
	       a->baud == b->baud && a->speed == b->speed;
}

bool mqtt_config_same_session(const struct mqtt_config *a, const struct mqtt_config *b)
{
	return text_equal(a->host, b->host) && a->port == b->port &&
	       text_equal(a->prefix, b->prefix) && text_equal(a->username, b->username) &&
	       text_equal(a->password, b->password) && text_equal(a->client_id, b->client_id) &&
	       a->keepalive == b->keepalive && a->version == b->version && a->tls == b->tls &&
	       text_equal(a->ca_file, b->ca_file) && text_equal(a->cert_file, b->cert_file) &&
	       text_equal(a->key_file, b->key_file);
}

bool mqtt_config_may_browse(const struct mqtt_config *config, const char *filter)
{
	for (const char **allowed = config->browse; allowed && *allowed; allowed++)
		if (topic_covers(*allowed, filter))
			return true;
	return false;
}
