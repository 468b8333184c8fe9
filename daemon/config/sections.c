#include "config/sections.h"

#include <ctype.h>
#include <errno.h>
#include <string.h>
#include <sys/stat.h>

#include "base/decode.h"
#include "base/file.h"

enum {
	SECRET_MAX = 4096
};

size_t load_names(struct loader *loader, const cJSON *node, size_t limit)
{
	const cJSON *member;
	size_t count = 0;

	if (!node || cJSON_IsNull(node))
		return 0;
	if (!cJSON_IsObject(node))
		refuse_value(loader->error, node, "%s must hold names, each with its settings",
			     node->string);
	cJSON_ArrayForEach (member, node) {
		if (loader->error->kind)
			break;
		if (!text_is_name(member->string))
			refuse_key(loader->error, member, "\"%.40s\" is not a name: use " NAME_RULE,
				   member->string);
		if (++count > limit)
			refuse_key(loader->error, member, "there are more than %zu %s", limit,
				   node->string);
	}
	return loader->error->kind ? 0 : count;
}

const char *load_text(struct loader *loader, const cJSON *node)
{
	const char *text = read_text(node, NULL, loader->error);

	if (text && !*text)
		refuse_value(loader->error, node, "%s is empty", key_of(node));
	return text && *text ? text : NULL;
}

const char *load_host(struct loader *loader, const cJSON *node)
{
	const char *host = load_text(loader, node);
	const char *colon = host ? strchr(host, ':') : NULL;

	/* The value stays out of the message, as a URL may hold a password. */
	if (host && (strpbrk(host, "/ @[") || (colon && !strchr(colon + 1, ':'))))
		refuse_value(loader->error, node,
			     "host must be a name or an address alone; the port has its own key");
	return host;
}

const char *load_path(struct loader *loader, const cJSON *node, const char *folder)
{
	const char *path = load_text(loader, node);

	if (!path || path[0] == '/')
		return path;
	return config_own(loader->config, xformat("%s/%s", folder, path));
}

const char *load_credential_path(struct loader *loader, const cJSON *node)
{
	const char *credentials = getenv("CREDENTIALS_DIRECTORY");
	const char *path = credentials ? load_path(loader, node, credentials) : NULL;
	struct stat status;

	/* The unit passes a blank line in the place of a file that is missing. */
	if (path && stat(path, &status) == 0 && status.st_size > 1)
		return path;
	return load_path(loader, node, loader->folder);
}

/* The service may read only the copies that systemd made when it started. */
static const char *denial_advice(const cJSON *node)
{
	if (!getenv("CREDENTIALS_DIRECTORY"))
		return "";
	if (strchr(json_text(node), '/'))
		return "; give the name alone of a file that the unit has a LoadCredential= line for, and restart";
	return "; a new secret needs a restart, not a reload; if it fails even then, the unit lacks a LoadCredential= line for it";
}

static const char *read_secret_file(struct loader *loader, const cJSON *node)
{
	const char *path = load_credential_path(loader, node);
	AUTO_FREE char *bytes = NULL;
	struct error decoding = {0};
	size_t length;

	if (!path)
		return NULL;
	int code = file_read(path, SECRET_MAX, &bytes, &length);
	char *secret = code ? NULL : text_decode(bytes, length, &decoding);
	if (!secret) {
		refuse_value(loader->error, node, "cannot read %s: %s%s", path,
			     code ? strerror(code) : decoding.message,
			     code == EACCES ? denial_advice(node) : "");
		return NULL;
	}
	secret[strcspn(secret, "\r\n")] = 0;
	if (!*secret)
		refuse_value(loader->error, node, "the first line of %s is empty", path);
	return config_own(loader->config, secret);
}

/* The NAME of a text that is wholly ${NAME}, or NULL. The caller frees. */
static char *variable_name(const char *text)
{
	const char *name = text_after(text, "${");
	size_t length = 0;

	while (name && (isalnum((uint8_t)name[length]) || name[length] == '_'))
		length++;
	return length && strcmp(name + length, "}") == 0 ? xstrndup(name, length) : NULL;
}

static const char *read_inline_secret(struct loader *loader, const cJSON *node)
{
	const char *text = load_text(loader, node);

	if (!text)
		return NULL;
	/* Whoever writes YAML's null means no secret, and must not get one that anybody can guess.
	 */
	if ((strcasecmp(text, "null") == 0 || strcmp(text, "~") == 0) &&
	    document_origin(loader->document, node)->plain)
		refuse_value(loader->error, node, "%s has no value; give one, or leave the key out",
			     key_of(node));
	AUTO_FREE char *name = variable_name(text);
	if (!name)
		return text;
	const char *value = getenv(name);
	if (value && *value)
		return config_own(loader->config, xstrdup(value));
	refuse_value(loader->error, node, "%s comes from the environment, where %.64s is %s",
		     key_of(node), name, value ? "empty" : "not set");
	return NULL;
}

const char *load_secret(struct loader *loader, struct fields *fields, const char *key,
			const char *file_key)
{
	const cJSON *inline_node = fields_get(fields, key), *file = fields_get(fields, file_key);

	if (inline_node && file)
		refuse_key(loader->error, file, "give %s or %s, not both", key, file_key);
	return file ? read_secret_file(loader, file) : read_inline_secret(loader, inline_node);
}
