/*
 * The ports: all that the drivers and the controller know of the machine. Linux and the simulated
 * board each embed these in their own objects. Every operation returns a negative errno on failure,
 * and a write that failed may still have taken effect.
 */
#pragma once

#include "base/report.h"
#include "port/wiring.h"

struct clock {
    uint64_t (*now_us)(struct clock *clock);
    void (*sleep)(struct clock *clock, uint64_t duration_us);
};

/* Tells a device from every other of its kind, however the config spells it. Zero if not known. */
struct device_id {
    uint64_t chip;
    uint64_t index;
};

struct smbus {
    const struct smbus_ops *ops;
};

struct smbus_ops {
    int (*read_byte)(struct smbus *bus, uint8_t command); /* returns the byte */
    int (*write_byte)(struct smbus *bus, uint8_t command, uint8_t value);
    /* The kernel's number for the bus now; -ENOENT if it has gone, another error if it has none. */
    int (*adapter)(struct smbus *bus);
    void (*close)(struct smbus *bus);
};

/* Values are logical: true is active, whatever the line's polarity. */
struct gpio {
    const struct gpio_ops *ops;
    int event_fd;    /* readable after an edge; -1 if the line has to be polled */
    bool was_output; /* just after it was claimed, as far as its driver can tell */
};

struct gpio_ops {
    int (*get)(struct gpio *line); /* returns 0 or 1 */
    /* Writes the value, and then makes the line an output. */
    int (*set)(struct gpio *line, bool active);
    /* Writes only the value of an output. Most kernels do not report a failure of this. */
    void (*set_value)(struct gpio *line, bool active);
    int (*make_input)(struct gpio *line);
    /* Consumes the queued edges. Returns whether the line went inactive among them. */
    bool (*take_edges)(struct gpio *line);
    /* Whether its chip has been removed, which ends this handle for good. It uses no bus. */
    bool (*is_gone)(struct gpio *line);
    void (*close)(struct gpio *line);
};

struct pwm_state {
    int64_t period_ns;
    int64_t duty_ns;
    bool inversed;
    bool enabled;
};

struct pwm {
    const struct pwm_ops *ops;
    struct device_id id;
};

/* One operation for each attribute, under the kernel's rule that duty never exceeds period. */
struct pwm_ops {
    int (*get)(struct pwm *pwm, struct pwm_state *state);
    int (*set_period)(struct pwm *pwm, int64_t period_ns);
    int (*set_duty)(struct pwm *pwm, int64_t duty_ns);
    int (*set_enabled)(struct pwm *pwm, bool enabled);
    /* Whether the channel has been unexported or removed since it was opened. It uses no bus. */
    bool (*is_gone)(struct pwm *pwm);
    void (*close)(struct pwm *pwm);
};

/* A sysfs attribute that takes a code: a DAC's, a potentiometer's or a kernel backlight's. */
struct code_file {
    const struct code_file_ops *ops;
    struct device_id id;
    bool is_backlight;
    bool is_non_linear; /* the kernel says that its codes are not proportional to its output */
    int64_t max_code;   /* INT64_MAX if the kernel does not say */
};

struct code_file_ops {
    int (*get)(struct code_file *file); /* returns the code */
    int (*set)(struct code_file *file, uint32_t code);
    /* For a backlight alone, whose output is off while it is blanked. Returns 0 or 1. */
    int (*is_blanked)(struct code_file *file);
    int (*unblank)(struct code_file *file);
    /* Whether its device has been removed since it was opened. It uses no bus. */
    bool (*is_gone)(struct code_file *file);
    void (*close)(struct code_file *file);
};

/* Opens devices. Only claiming a line can change an output. The report explains a failure. */
struct ports {
    const struct ports_ops *ops;
    struct clock *clock;
};

struct ports_ops {
    /* Checks that a line is there and that no other program holds it, without claiming it. */
    int (*find_line)(struct ports *ports, const struct line_spec *spec, enum line role,
                     struct device_id *id, struct report *report);
    int (*open_line)(struct ports *ports, const struct line_spec *spec, enum line role,
                     struct gpio **line, struct report *report);
    int (*open_smbus)(struct ports *ports, const char *name, uint8_t address, struct smbus **bus,
                      struct report *report);
    int (*open_pwm)(struct ports *ports, const char *chip, uint32_t channel, struct pwm **pwm,
                    struct report *report);
    int (*open_code_file)(struct ports *ports, const char *name, struct code_file **file,
                          struct report *report);
};
