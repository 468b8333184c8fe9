#include "cli/demo.h"

#include <string.h>

#include "assets.h"
#include "base/address.h"
#include "config/load.h"

static bool add_http(cJSON *root, const char *listen, struct error *error)
{
	struct sockaddr_storage address;

	if (!address_parse(listen, &address))
		return refuse(error, ERROR_INVALID,
			      "--listen takes an IP address and a port, such as 127.0.0.1:8480");
	/* The demo has no token, and nothing gives consent in its place. */
	if (!address_is_local(&address))
		return refuse(
			error, ERROR_INVALID,
			"the demo listens on loopback only; beyond it, use a configuration with a token");
	json_add_text(root, "listen", listen);
	return true;
}

static bool add_mqtt(cJSON *mqtt, const char *broker, struct error *error)
{
	int port = 1883;
	AUTO_FREE char *host = address_split(broker, &port);

	json_add_text(mqtt, "host", host);
	json_add_integer(mqtt, "port", port);
	json_add_text(mqtt, "prefix", "glyphd-demo");
	/* The broker may be a real one, whose other topics are not the demo's to show. */
	json_add_text(mqtt, "browse", "glyphd-demo-sensor/#");
	return (*host && port > 0) || refuse(error, ERROR_INVALID, "--mqtt takes HOST:PORT");
}

struct config *demo_config(const char *listen, const char *broker, struct error *error)
{
	AUTO_JSON cJSON *http = cJSON_CreateObject();
	AUTO_JSON cJSON *mqtt = broker ? cJSON_CreateObject() : cJSON_CreateFalse();

	if ((listen && !add_http(http, listen, error)) ||
	    (broker && !add_mqtt(mqtt, broker, error)))
		return NULL;
	/* JSON is YAML, and takes care of the quoting. */
	AUTO_FREE char *http_text = cJSON_PrintUnformatted(http);
	AUTO_FREE char *mqtt_text = cJSON_PrintUnformatted(mqtt);
	AUTO_FREE char *text =
		xformat("%s\nhttp: %s\nmqtt: %s\n", asset_demo, http_text, mqtt_text);

	/* A real daemon's state is not the demo's to touch. */
	unsetenv("STATE_DIRECTORY");
	return config_parse("demo", text, strlen(text), error);
}
