/* The command line and exit codes. */
#include <getopt.h>
#include <malloc.h>
#include <string.h>
#include <sysexits.h>
#include <time.h>
#include <unistd.h>

#include "app.h"
#include "base/job.h"
#include "base/log.h"
#include "cli/demo.h"
#include "cli/tools.h"
#include "config/load.h"
#include "content/bound/following.h"
#include "version.h"

#define DEFAULT_CONFIG "/etc/glyphd/glyphd.yaml"

struct arguments {
	const char *config, *listen, *mqtt;
	struct program_options program;
};

static int usage_error(const char *what, const char *which, const char *hint)
{
	fprintf(stderr, "glyphd: %s%s%s\nTry glyphd --help.\n", what, which, hint);
	return EX_USAGE;
}

static int print_help(void)
{
	printf("Usage:\n"
	       "  glyphd [-c FILE] [-v]     run; FILE defaults to " DEFAULT_CONFIG "\n"
	       "  glyphd check [-c FILE]    check a configuration, opening no device and no socket\n"
	       "  glyphd demo [--listen ADDRESS] [--mqtt HOST:PORT]\n"
	       "                            a virtual display of each model, no file needed\n"
	       "  glyphd ports              list serial ports, I2C adapters, SPI devices and GPIO chips\n"
	       "  glyphd program DEVICE --uid N [--baud B] [--from-baud B] [--dots 1,3]\n"
	       "                            set up one %s; every attached module takes it\n"
	       "  glyphd --help | --version\n"
	       "\n"
	       "-v also logs every frame. SIGHUP reloads; SIGTERM and SIGINT stop.\n",
	       programmable_model()->title);
	return EX_OK;
}

static struct config *load(const char *path)
{
	struct error error = {0};
	struct config *config = config_load(path, &error);

	if (!config)
		fprintf(stderr, "%s\n", error.message);
	return config;
}

static int run_daemon(const struct arguments *arguments)
{
	app_hold_signals();
	struct config *config = load(arguments->config);
	return config ? app_run(config, arguments->config) : EX_CONFIG;
}

static void warn_of_no_broker(const struct config *config, const char *path)
{
	const cJSON *page;

	for (size_t i = 0; i < config->display_count && !config->mqtt.host; i++)
		cJSON_ArrayForEach (page, config->displays[i].pages)
			if (following_key(page))
				fprintf(stderr,
					"%s: warning: the page %s of %s follows a topic, but no broker is configured; add an mqtt section\n",
					path, page->string, config->displays[i].name);
}

static int run_check(const struct arguments *arguments)
{
	struct config *config = load(arguments->config);

	if (!config)
		return EX_CONFIG;
	warn_of_no_broker(config, arguments->config);
	printf("%s is fine: %zu display%s on %zu bus%s\n", arguments->config, config->display_count,
	       config->display_count == 1 ? "" : "s", config->bus_count,
	       config->bus_count == 1 ? "" : "es");
	config_free(config);
	return EX_OK;
}

static int run_demo(const struct arguments *arguments)
{
	struct error error = {0};

	app_hold_signals();
	struct config *config = demo_config(arguments->listen, arguments->mqtt, &error);
	return config ? app_run(config, NULL) : usage_error(error.message, "", "");
}

static int run_ports(const struct arguments *arguments)
{
	return list_ports();
}

static int run_program(const struct arguments *arguments)
{
	return program_module(&arguments->program);
}

static const struct option options[] = {
	{"config", required_argument, NULL, 'c'},
	{"verbose", no_argument, NULL, 'v'},
	{"help", no_argument, NULL, 'h'},
	{"version", no_argument, NULL, 'V'},
	{"listen", required_argument, NULL, 'l'},
	{"mqtt", required_argument, NULL, 'm'},
	{"uid", required_argument, NULL, 'u'},
	{"baud", required_argument, NULL, 'b'},
	{"from-baud", required_argument, NULL, 'f'},
	{"dots", required_argument, NULL, 'd'},
	{0},
};

static const struct mode {
	const char *name;
	const char *options; /* the letters of those that it takes */
	bool takes_device;
	int (*run)(const struct arguments *arguments);
} modes[] = {
	{"", "cv", false, run_daemon},		{"check", "cv", false, run_check},
	{"demo", "lmv", false, run_demo},	{"ports", "", false, run_ports},
	{"program", "ubfd", true, run_program},
};

/* given holds each option's argument by its letter. */
static int run_mode(const struct mode *mode, const char *const *given, char **words)
{
	for (const struct option *option = options; option->name; option++)
		if (given[option->val] && !strchr(mode->options, option->val))
			return usage_error("--", option->name, " does not go with this command");
	if (mode->takes_device && !words[0])
		return usage_error("the device is missing", "", "");
	if (words[mode->takes_device])
		return usage_error("unexpected argument: ", words[mode->takes_device], "");

	log_init(given['v'] != NULL);
	return mode->run(&(struct arguments){
		.config = given['c'] ? given['c'] : DEFAULT_CONFIG,
		.listen = given['l'],
		.mqtt = given['m'],
		.program = {words[0], given['u'], given['b'], given['f'], given['d']},
	});
}

static int run(int count, char **words)
{
	const char *given[128] = {0};

	for (int letter; (letter = getopt_long(count, words, "c:vhV", options, NULL)) != -1;) {
		if (letter == '?')
			return usage_error("wrong usage", "", "");
		given[letter] = optarg ? optarg : "";
	}
	if (given['h'])
		return print_help();
	if (given['V'])
		return puts("glyphd " GLYPHD_VERSION) < 0 ? EX_IOERR : EX_OK;

	struct suggestion suggestion = {.wrong = optind < count ? words[optind++] : ""};
	for (size_t i = 0; i < COUNT(modes); i++) {
		if (strcmp(suggestion.wrong, modes[i].name) == 0)
			return run_mode(&modes[i], given, words + optind);
		suggestion_offer(&suggestion, modes[i].name);
	}
	return usage_error("unknown command: ", suggestion.wrong, suggestion.text);
}

int main(int count, char **words)
{
	/* A helper thread is brief, and needs no heap of its own. Large blocks go back at once. */
	mallopt(M_ARENA_MAX, 1);
	mallopt(M_MMAP_THRESHOLD, 256 * 1024);
	json_init();
	tzset();

	int code = run(count, words);
	/* A name lookup may still hang, and the libraries must not be torn down under it. */
	if (jobs_are_running()) {
		fflush(stdout);
		_exit(code);
	}
	return code;
}
