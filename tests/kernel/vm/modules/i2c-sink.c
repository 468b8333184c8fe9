/* An I2C adapter with chips at 0x0c, 0x70 and 0x71. Unlike i2c-stub, it takes a plain write(). */
#include <linux/delay.h>
#include <linux/i2c.h>
#include <linux/module.h>

/* Tests change these at run time. */
static int vanished; /* an address */
static bool stuck;
module_param(vanished, int, 0644);
module_param(stuck, bool, 0644);

static bool answers(int address)
{
	return address != vanished && (address == 0x0c || address == 0x70 || address == 0x71);
}

static int transfer(struct i2c_adapter *adapter, struct i2c_msg *messages, int count)
{
	if (stuck) {
		msleep(1000);
		return -ETIMEDOUT;
	}
	for (int i = 0; i < count; i++)
		if (!answers(messages[i].addr) || (messages[i].flags & I2C_M_RD))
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
