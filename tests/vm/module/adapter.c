/* The I2C adapter. A transfer is everything from a start to a stop, and fails as a whole. */
#include "rig.h"

#include <linux/delay.h>
#include <linux/i2c.h>
#include <linux/module.h>

static struct i2c_adapter adapter;
static bool plugged;

static bool expires(unsigned int *countdown)
{
    return *countdown && --*countdown == 0;
}

static bool carries_data(const struct chip *chip, const struct i2c_msg *message)
{
    return !(message->flags & I2C_M_RD) && message->len > (chip->no_pointer ? 0 : 1);
}

static unsigned int summary(const struct i2c_msg *message)
{
    return message->addr << 8 | (message->len && !(message->flags & I2C_M_RD) ? *message->buf : 0);
}

static void deliver(struct chip *chip, struct i2c_msg *message)
{
    const unsigned int skip = chip->no_pointer ? 0 : 1;

    if (message->flags & I2C_M_RD) {
        for (unsigned int i = 0; i < message->len; i++)
            message->buf[i] = chip->read(chip, i);
        return;
    }
    if (skip && message->len)
        chip->state.pointer = *message->buf;
    if (!carries_data(chip, message))
        return;
    if (!chip->write)
        chip_stray(chip, *message->buf);
    else if (chip->state.ignores_writes)
        board_trace("ignored", summary(message), CAUSE_EXTERNAL);
    else
        chip->write(chip, message->buf + skip, message->len - skip);
}

static int transfer_locked(struct chip *chip, struct i2c_msg *messages, int count)
{
    if (!chip) {
        board_trace("stray", summary(messages), CAUSE_WRITE);
        return -ENXIO;
    }

    struct chip_state *state = &chip->state;
    bool nak = expires(&state->nak_countdown);

    state->transfers++;
    nak |= carries_data(chip, messages) && expires(&state->write_nak_countdown);
    if (nak) {
        board_trace("nak", summary(messages), CAUSE_EXTERNAL);
        return -ENXIO;
    }
    for (int i = 0; i < count; i++)
        deliver(chip, &messages[i]);
    return count;
}

static int adapter_transfer(struct i2c_adapter *self, struct i2c_msg *messages, int count)
{
    unsigned long flags;

    spin_lock_irqsave(&board_lock, flags);
    struct chip *chip = board_chip_at(messages->addr);
    const unsigned int delay_ms = chip ? chip->state.delay_ms : 0;
    spin_unlock_irqrestore(&board_lock, flags);

    if (delay_ms)
        usleep_range(delay_ms * USEC_PER_MSEC, delay_ms * USEC_PER_MSEC);

    spin_lock_irqsave(&board_lock, flags);
    const int r = transfer_locked(chip, messages, count);
    spin_unlock_irqrestore(&board_lock, flags);
    return r;
}

static u32 adapter_functionality(struct i2c_adapter *self)
{
    return I2C_FUNC_I2C | I2C_FUNC_SMBUS_EMUL;
}

int adapter_plug(struct device *parent, bool present)
{
    static const struct i2c_algorithm algorithm = {.master_xfer = adapter_transfer,
                                                   .functionality = adapter_functionality};
    int r = 0;

    if (present && !plugged) {
        adapter = (struct i2c_adapter){
            .owner = THIS_MODULE, .name = "Rig adapter", .algo = &algorithm, .dev.parent = parent};
        r = i2c_add_adapter(&adapter);
    } else if (!present && plugged) {
        i2c_del_adapter(&adapter);
    }
    plugged = present && r == 0;
    return r;
}
