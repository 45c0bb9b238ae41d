#include "port/hardware.h"

int hardware_open(struct hardware *hardware, struct ports *ports, const struct wiring *wiring,
                  struct report *report)
{
    const struct ports_ops *ops = ports->ops;
    bool failed = false;

    hardware->clock = ports->clock;
    if (wiring->i2c_bus[0] && !hardware->smbus)
        failed |= ops->open_smbus(ports, wiring->i2c_bus, (uint8_t)wiring->i2c_address,
                                  &hardware->smbus, report) < 0;
    if (wiring->pwm_chip[0] && !hardware->pwm)
        failed |= ops->open_pwm(ports, wiring->pwm_chip, (uint32_t)wiring->pwm_channel,
                                &hardware->pwm, report) < 0;
    for (enum line i = 0; i < LINE_COUNT; i++)
        if (line_is_wired(&wiring->lines[i]) && !hardware->lines[i])
            failed |= ops->open_line(ports, &wiring->lines[i], i, &hardware->lines[i], report) < 0;
    for (enum sensor_kind i = 0; i < SENSOR_COUNT; i++)
        if (wiring->sensors[i][0] && !hardware->sensors[i])
            failed |= ops->open_sensor(ports, wiring->sensors[i], i, &hardware->sensors[i]) < 0;

    if (failed)
        hardware_close(hardware);
    return failed ? -ENODEV : 0;
}

void hardware_close(struct hardware *hardware)
{
    /* A released line may fall to its pull, so the lamp's goes before video's and VDD's. */
    for (size_t i = LINE_COUNT; i-- > 0;)
        if (hardware->lines[i])
            hardware->lines[i]->ops->close(hardware->lines[i]);
    for (size_t i = 0; i < SENSOR_COUNT; i++)
        if (hardware->sensors[i])
            hardware->sensors[i]->ops->close(hardware->sensors[i]);
    if (hardware->smbus)
        hardware->smbus->ops->close(hardware->smbus);
    if (hardware->pwm)
        hardware->pwm->ops->close(hardware->pwm);
    *hardware = (struct hardware){.clock = hardware->clock};
}
