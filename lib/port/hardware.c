#include "port/hardware.h"

/* Closes the devices that `hardware` has and `kept` has not. */
static void close_others(struct hardware *hardware, const struct hardware *kept)
{
    /* A released line may fall to its pull, so the lamp's goes before video's and VDD's. */
    for (size_t i = LINE_COUNT; i-- > 0;)
        if (hardware->lines[i] && !kept->lines[i])
            hardware->lines[i]->ops->close(hardware->lines[i]);
    for (size_t i = 0; i < SENSOR_COUNT; i++)
        if (hardware->sensors[i] && !kept->sensors[i])
            hardware->sensors[i]->ops->close(hardware->sensors[i]);
    if (hardware->smbus && !kept->smbus)
        hardware->smbus->ops->close(hardware->smbus);
    if (hardware->pwm && !kept->pwm)
        hardware->pwm->ops->close(hardware->pwm);
    *hardware = *kept;
}

int hardware_find(struct hardware *hardware, struct ports *ports, const struct wiring *wiring,
                  struct report *report)
{
    const struct ports_ops *ops = ports->ops;
    bool failed = false;

    hardware->clock = ports->clock;
    const struct hardware before = *hardware;
    if (wiring->i2c_bus[0] && !hardware->smbus)
        failed |= ops->open_smbus(ports, wiring->i2c_bus, (uint8_t)wiring->i2c_address,
                                  &hardware->smbus, report) < 0;
    if (wiring->pwm_chip[0] && !hardware->pwm)
        failed |= ops->open_pwm(ports, wiring->pwm_chip, (uint32_t)wiring->pwm_channel,
                                &hardware->pwm, report) < 0;
    for (enum line i = 0; i < LINE_COUNT; i++)
        if (line_is_wired(&wiring->lines[i]) && !hardware->lines[i])
            failed |=
                ops->find_line(ports, &wiring->lines[i], i, &hardware->line_ids[i], report) < 0;
    for (enum sensor_kind i = 0; i < SENSOR_COUNT; i++)
        if (wiring->sensors[i][0] && !hardware->sensors[i])
            failed |= ops->open_sensor(ports, wiring->sensors[i], i, &hardware->sensors[i]) < 0;

    if (failed)
        close_others(hardware, &before);
    return failed ? -ENODEV : 0;
}

int hardware_claim(struct hardware *hardware, struct ports *ports, const struct wiring *wiring,
                   struct report *report)
{
    for (enum line i = 0; i < LINE_COUNT; i++)
        if (line_is_wired(&wiring->lines[i]) && !hardware->lines[i] &&
            ports->ops->open_line(ports, &wiring->lines[i], i, &hardware->lines[i], report) < 0)
            return -ENODEV;
    return 0;
}

int hardware_open(struct hardware *hardware, struct ports *ports, const struct wiring *wiring,
                  struct report *report)
{
    const int r = hardware_find(hardware, ports, wiring, report);

    return r < 0 ? r : hardware_claim(hardware, ports, wiring, report);
}

uint32_t hardware_gone(const struct hardware *hardware)
{
    uint32_t gone =
        hardware->pwm && hardware->pwm->ops->is_gone(hardware->pwm) ? BIT(DEVICE_PWM) : 0;

    for (enum line i = 0; i < LINE_COUNT; i++)
        if (hardware->lines[i] && hardware->lines[i]->ops->is_gone(hardware->lines[i]))
            gone |= BIT(i);
    return gone;
}

void hardware_close_some(struct hardware *hardware, uint32_t devices)
{
    struct hardware kept =
        devices & BIT(DEVICE_OTHERS) ? (struct hardware){.clock = hardware->clock} : *hardware;

    kept.pwm = devices & BIT(DEVICE_PWM) ? NULL : hardware->pwm;
    for (enum line i = 0; i < LINE_COUNT; i++) {
        kept.lines[i] = devices & BIT(i) ? NULL : hardware->lines[i];
        kept.line_ids[i] = kept.lines[i] ? hardware->line_ids[i] : (struct device_id){0};
    }
    close_others(hardware, &kept);
}

void hardware_close(struct hardware *hardware)
{
    hardware_close_some(hardware, UINT32_MAX);
}
