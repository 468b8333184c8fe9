/* What a sink has received, in a file under /sys/kernel/debug. Set size to 0 to clear it.
 */
#pragma once

#include <linux/debugfs.h>
#include <linux/module.h>

static char received[4 << 20];
static struct debugfs_blob_wrapper record = {.data = received};
module_param_named(size, record.size, ulong, 0644);

static void record_open(const char *name)
{
	debugfs_create_blob(name, 0444, NULL, &record);
}
