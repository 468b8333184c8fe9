/* A kernel module: an I2C adapter with one chip. Unlike i2c-stub, it takes a plain write(). */
#include <linux/delay.h>
#include <linux/i2c.h>
#include <linux/module.h>

/* Tests change these at run time. */
static bool vanished, stuck;
module_param(vanished, bool, 0644);
module_param(stuck, bool, 0644);

static int transfer(struct i2c_adapter *adapter, struct i2c_msg *messages, int count)
{
	if (stuck) {
		msleep(1000);
		return -ETIMEDOUT;
	}
	for (int i = 0; i < count; i++)
		if (vanished || messages[i].addr != 0x0c || (messages[i].flags & I2C_M_RD))
			return -ENXIO;
	return count;
}

static u32 functions(struct i2c_adapter *adapter)
{
	return I2C_FUNC_I2C | I2C_FUNC_SMBUS_EMUL;
}

static const struct i2c_algorithm algorithm = {.master_xfer = transfer, .functionality = functions};
static struct i2c_adapter sink = {.owner = THIS_MODULE, .name = "i2c-sink", .algo = &algorithm};
module_driver(sink, i2c_add_adapter, i2c_del_adapter);
MODULE_LICENSE("Dual MIT/GPL");
