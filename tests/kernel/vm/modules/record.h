/* What a sink has received, as text in a file under /sys/kernel/debug. Set size to 0 to clear it.
 */
#pragma once

#include <linux/debugfs.h>
#include <linux/module.h>

static char text[4 << 20];
static struct debugfs_blob_wrapper record = {.data = text};
module_param_named(size, record.size, ulong, 0644);

static void record_open(const char *name)
{
	debugfs_create_blob(name, 0444, NULL, &record);
}

#define record_add(...) \
	(record.size += scnprintf(text + record.size, sizeof(text) - record.size, __VA_ARGS__))
