/*
 * The module's start, and /sys/devices/platform/rig/control. A test writes a command there, and
 * reads its result back. The module also offers a backlight, and is never unloaded.
 *
 *   adapter 0|1          removes or adds the I2C adapter
 *   backlight 0|1        removes or adds that backlight
 *   clear                takes every chip off the board
 *   tie 0|1              1 ties the card's enable on, and leaves pin 2 unconnected
 *   nets                 gives the nets, as in the trace
 *   sync                 waits until every stall so far is in the trace
 *   stall MS             stops all CPUs for so long, just after VDD next comes on
 *
 *   fit CHIP             puts a chip on the board, in place of any at its address
 *   wire CHIP 0|1        connects its pins 0-2 to the nets; 1 for active-low
 *   peek CHIP REGISTER   gives a register, without a transfer
 *   poke CHIP REGISTER N sets one
 *   store CHIP INDEX N   sets a byte of its EEPROM, which it loads at power-on
 *   transfers CHIP       gives how many transfers it has had
 *   countdown CHIP       gives how many transfers remain until the one that will fail, or 0
 *   brown-out CHIP       returns its registers to their power-on values
 *   nak CHIP N           fails its Nth transfer from now, once; 0 for none
 *   nak-write CHIP N     the same, counting only writes
 *   ignore CHIP 0|1      acknowledges its writes without taking them
 *   delay CHIP MS        makes each of its transfers take so long
 */
#include "rig.h"

#include <linux/backlight.h>
#include <linux/module.h>
#include <linux/platform_device.h>

static DEFINE_MUTEX(control_lock);
static int result;

static bool is(const char *command, const char *name)
{
    return strcmp(command, name) == 0;
}

static void remove_chip(struct chip *chip)
{
    if (chip->state.fitted && chip->detach)
        chip->detach(chip);
    spin_lock_irq(&board_lock);
    memset(&chip->state, 0, sizeof(chip->state));
    spin_unlock_irq(&board_lock);
}

static int fit_chip(struct device *device, struct chip *chip)
{
    struct chip *other;

    for (unsigned int i = 0; (other = board_chip(i)); i++)
        if (other == chip || (chip->address && other->address == chip->address))
            remove_chip(other);

    spin_lock_irq(&board_lock);
    chip->state.fitted = true;
    if (chip->factory_eeprom)
        memcpy(chip->state.eeprom, chip->factory_eeprom, CHIP_EEPROM_SIZE);
    chip_reset(chip);
    spin_unlock_irq(&board_lock);

    const int r = chip->attach ? chip->attach(chip, device) : 0;
    if (r < 0)
        chip->state.fitted = false;
    return r;
}

static int command_chip(struct chip *chip, const char *command, unsigned int n, unsigned int value)
{
    struct chip_state *state = &chip->state;

    if (!state->fitted)
        return -ENODEV;
    if (is(command, "peek") && n < CHIP_REGISTERS)
        return state->registers[n];
    if (is(command, "transfers"))
        return state->transfers;
    if (is(command, "countdown"))
        return state->nak_countdown ?: state->write_nak_countdown;

    if (is(command, "poke") && n < CHIP_REGISTERS) {
        state->registers[n] = value;
        if (chip->update)
            chip->update(chip, CAUSE_EXTERNAL);
    } else if (is(command, "store") && n < CHIP_EEPROM_SIZE) {
        state->eeprom[n] = value;
    } else if (is(command, "wire") && chip->update) {
        board_wire(chip, n);
    } else if (is(command, "brown-out")) {
        chip_reset(chip);
    } else if (is(command, "nak")) {
        state->nak_countdown = n;
    } else if (is(command, "nak-write")) {
        state->write_nak_countdown = n;
    } else if (is(command, "ignore")) {
        state->ignores_writes = n;
    } else if (is(command, "delay")) {
        state->delay_ms = n;
    } else {
        return -EINVAL;
    }
    return 0;
}

static int backlight_update(struct backlight_device *backlight)
{
    return 0;
}

static int plug_backlight(struct device *parent, bool present)
{
    static const struct backlight_ops ops = {.update_status = backlight_update};
    static struct backlight_device *backlight;
    const struct backlight_properties properties = {
        .type = BACKLIGHT_RAW, .max_brightness = 1000, .brightness = 500};

    if (!IS_ERR_OR_NULL(backlight))
        backlight_device_unregister(backlight);
    backlight = present ? backlight_device_register("rig", parent, NULL, &ops, &properties) : NULL;
    return PTR_ERR_OR_ZERO(backlight);
}

static int command_board(struct device *device, const char *command, unsigned int n)
{
    struct chip *chip;

    if (is(command, "adapter"))
        return adapter_plug(device, n);
    if (is(command, "backlight"))
        return plug_backlight(device, n);
    if (is(command, "nets"))
        return board_nets();

    if (is(command, "clear")) {
        for (unsigned int i = 0; (chip = board_chip(i)); i++)
            remove_chip(chip);
    } else if (is(command, "tie")) {
        spin_lock_irq(&board_lock);
        board_tie_enable(n);
        spin_unlock_irq(&board_lock);
    } else if (is(command, "sync")) {
        heartbeat_sync();
    } else if (is(command, "stall")) {
        heartbeat_plan_stall(n);
    } else {
        return -EINVAL;
    }
    return 0;
}

static int run_command(struct device *device, const char *line)
{
    char command[16] = "", name[16] = "";
    unsigned int n = 0, value = 0;

    sscanf(line, "%15s %15s %u %u", command, name, &n, &value);

    struct chip *chip = board_chip_named(name);
    if (!chip)
        return *name && kstrtouint(name, 10, &n) < 0 ? -ENOENT : command_board(device, command, n);
    if (is(command, "fit"))
        return fit_chip(device, chip);

    spin_lock_irq(&board_lock);
    const int r = command_chip(chip, command, n, value);
    spin_unlock_irq(&board_lock);
    return r;
}

static ssize_t control_store(struct device *device, struct device_attribute *attribute,
                             const char *line, size_t length)
{
    mutex_lock(&control_lock);
    const int r = result = run_command(device, line);
    mutex_unlock(&control_lock);
    return r < 0 ? r : (ssize_t)length;
}

static ssize_t control_show(struct device *device, struct device_attribute *attribute, char *text)
{
    return sysfs_emit(text, "%d\n", result);
}

static DEVICE_ATTR_RW(control);

static int __init rig_init(void)
{
    /* The kernel expects the device that supplies a PWM to have a driver. */
    static struct platform_driver driver = {.driver.name = "rig"};
    struct platform_device *device = platform_device_register_simple("rig", -1, NULL, 0);
    int r = PTR_ERR_OR_ZERO(device);

    heartbeat_init();
    if (r == 0)
        r = platform_driver_register(&driver);
    if (r == 0)
        r = controllers_watch_gpio_sim();
    if (r == 0)
        r = plug_backlight(&device->dev, true);
    if (r == 0)
        r = pwm_add_chip(&device->dev);
    if (r == 0)
        r = device_create_file(&device->dev, &dev_attr_control);
    return r;
}
module_init(rig_init);

MODULE_DESCRIPTION("A modelled board for inverterd's tests");
MODULE_LICENSE("Dual MIT/GPL");
