/* Topic filters, judged by what they match among all short topics. */
#include <string.h>

#include "base/topic.h"
#include "base/topic_tree.h"
#include "rig.h"

enum {
	NAMES_MAX = 1000
};

struct names {
	char texts[NAMES_MAX][24];
	size_t count;
};

/* Every valid name of up to that many of these levels. */
static void spell(struct names *names, const char *start, const char *const *levels, int depth)
{
	for (const char *const *level = levels; *level && depth; level++) {
		AUTO_FREE char *name =
			xformat("%s%s%s", start ? start : "", start ? "/" : "", *level);

		if (topic_is_filter(name))
			snprintf(names->texts[names->count++], sizeof(names->texts[0]), "%s", name);
		spell(names, name, levels, depth - 1);
	}
}

/* Character by character, unlike the product. */
static bool matches(const char *filter, const char *topic)
{
	if (*topic == '$' && *filter != '$')
		return false;
	for (; *filter != '#'; filter++) {
		if (*filter == '+')
			topic += strcspn(topic, "/");
		else if (!*topic)
			return !*filter || strcmp(filter, "/#") == 0;
		else if (*filter != *topic++)
			return false;
	}
	return true;
}

static void count_visit(void *data, void *item)
{
	++*(int *)item;
}

static struct names topics, filters;

static int spell_names(void **state)
{
	spell(&topics, NULL, (const char *[]){"a", "ab", "other", "", "$S", NULL}, 4);
	spell(&filters, NULL, (const char *[]){"a", "ab", "", "$S", "+", "#", NULL}, 3);
	return 0;
}

static void check_tree(const struct names *asked, bool (*expected)(const char *, const char *))
{
	struct topic_tree tree = {0};
	int visits[NAMES_MAX];

	for (size_t i = 0; i < 2 * filters.count; i++)
		topic_tree_add(&tree, filters.texts[i / 2], &visits[i / 2]);
	for (size_t j = 0; j < asked->count; j++) {
		memset(visits, 0, sizeof(visits));
		topic_tree_match(&tree, asked->texts[j], count_visit, NULL);
		for (size_t i = 0; i < filters.count; i++)
			if (visits[i] != 2 * expected(filters.texts[i], asked->texts[j]))
				fail_msg("%s, %s", filters.texts[i], asked->texts[j]);
	}
	topic_tree_clear(&tree);
}

static void the_tree_finds_each_matching_filter_once(void **state)
{
	assert_true(topics.count > 700 && filters.count > 150);
	check_tree(&topics, matches);
	check_tree(&topics, topic_covers);
	check_tree(&filters, topic_covers);
}

static void a_filter_covers_only_what_it_matches_wholly(void **state)
{
	assert_true(topic_covers("a/#", "a/+/b/#") && topic_covers("+/+", "a/+"));
	for (size_t i = 0; i < filters.count * filters.count; i++) {
		const char *outer = filters.texts[i / filters.count];
		const char *inner = filters.texts[i % filters.count];

		for (size_t j = 0; topic_covers(outer, inner) && j < topics.count; j++)
			if (matches(inner, topics.texts[j]) && !matches(outer, topics.texts[j]))
				fail_msg("%s, %s: %s", outer, inner, topics.texts[j]);
	}
}

static void a_shared_filter_needs_a_group_and_a_topic(void **state)
{
	static const char *const broken[] = {"$share",	  "$share/",	"$share/g", "$share/g/",
					     "$share//t", "$share/+/t", "$share/#"};
	struct topic_tree tree = {0};
	int visits = 0;

	for (size_t i = 0; i < COUNT(broken); i++)
		assert_false(topic_is_filter(broken[i]));
	assert_true(topic_is_filter("$share/g/room/+") && topic_is_filter("$shared"));
	topic_tree_match(&tree, "room/t", count_visit, NULL);
	topic_tree_add(&tree, "$share/g/room/+", &visits);
	topic_tree_match(&tree, "room/t", count_visit, NULL);
	assert_int_equal(visits, 1);
	topic_tree_clear(&tree);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(the_tree_finds_each_matching_filter_once),
		cmocka_unit_test(a_filter_covers_only_what_it_matches_wholly),
		cmocka_unit_test(a_shared_filter_needs_a_group_and_a_topic),
	};

	return cmocka_run_group_tests(tests, spell_names, NULL);
}
