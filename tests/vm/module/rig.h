/*
 * A modelled board for the guest tests: chips on an I2C adapter, GPIO controllers and a PWM chip.
 *
 * A chip is its registers. The nets that reach the panel are derived from them, and written to the
 * kernel's trace, which is all that the judge reads. Each line is "rig KIND VALUE CAUSE":
 *
 *   nets     bit 0 VDD, bit 1 video, bit 2 the lamp is enabled; set means on
 *   code     an inverter's brightness byte, or a DAC's output
 *   control  a MAX8759's control register
 *   mode     what is wrong with a DS3882's settings, as ds3882.c lists; 0 for nothing
 *   duty     a PWM output, in millionths
 *   torn     the same, after a transfer that does not end an update
 *   idle     a PWM output that has stopped, or an input that holds a card with no enable off
 *   nak      a transfer that failed: the address << 8, and its first byte
 *   ignored  the same for a write that was acknowledged and not taken
 *   stray    the same for a transfer or a line that no config names
 *   misuse   the same for a transfer that the chip's datasheet forbids or does not describe
 *   wear     the address << 8, and the byte of the chip's EEPROM that was written
 *   stall    the microseconds for which this CPU has just not run
 *   freeze   the same for the whole guest, from half a second up
 *
 * CAUSE is "write" for what software did through a driver, and "external" for anything else.
 * board_lock guards every chip. The hooks of a chip run with it held, except attach and detach.
 */
#pragma once

#include <linux/device.h>
#include <linux/spinlock.h>

#define BOARD_NETS 0x07
#define NET_VDD 0x01
#define NET_VIDEO 0x02
#define NET_LAMP 0x04
#define CHIP_REGISTERS 256
#define CHIP_EEPROM_SIZE 16
#define BACKLIGHT_CHANNEL 3

enum cause { CAUSE_WRITE, CAUSE_EXTERNAL };

struct chip_state {
    bool fitted;
    u16 registers[CHIP_REGISTERS];
    /* It outlives a brown-out. */
    u8 eeprom[CHIP_EEPROM_SIZE];
    u8 pointer;
    unsigned int transfers;

    /* Faults. A countdown of 1 fails the next transfer, and 0 none. */
    unsigned int nak_countdown;
    unsigned int write_nak_countdown;
    bool ignores_writes;
    unsigned int delay_ms;
};

struct chip {
    const char *name;
    /* 0 for a chip that is not on the bus. */
    u8 address;
    /* Its one register is written with no pointer byte before it. */
    bool no_pointer;
    const u8 *factory_eeprom;

    /* Sets those registers that are not 0 at power-on. */
    void (*reset)(struct chip *chip);
    /* The data of one message, after its pointer byte. */
    void (*write)(struct chip *chip, const u8 *data, unsigned int length);
    u8 (*read)(struct chip *chip, unsigned int index);
    /* Traces the outputs after the registers have changed. */
    void (*update)(struct chip *chip, enum cause cause);
    /* For a card that can hold the lamp off: whether the lamp runs, given the enable. */
    bool (*lights)(struct chip *chip, bool enabled);
    int (*attach)(struct chip *chip, struct device *parent);
    void (*detach)(struct chip *chip);

    struct chip_state state;
};

extern struct chip max8759, max8709, byte_card, ds3882, mcp4725;
extern struct chip pca9534, mcp23017, pcf8574;
extern struct chip gpio_sim, rp1, ite;
extern struct chip pca9685, pwm_backlight, no_enable_card;
extern struct chip eeprom, lm75, opt3001, mlx90614;

/* board.c. All need board_lock. */
extern spinlock_t board_lock;
void board_trace(const char *kind, unsigned int value, enum cause cause);
struct chip *board_chip_named(const char *name);
struct chip *board_chip_at(u8 address);
/* Returns NULL past the last. */
struct chip *board_chip(unsigned int index);
/* Connects pins 0-2 of `chip` to the nets. A resistor pulls each to off. */
void board_wire(struct chip *chip, bool active_low);
/* The levels at the pins of a chip that drives `outputs` to `levels`. */
u8 board_pins(const struct chip *chip, u8 outputs, u8 levels);
void board_drive(const struct chip *chip, u8 outputs, u8 levels, enum cause cause);
/* Takes pin 2 off the card's enable, which is then always on; or connects it again. */
void board_tie_enable(bool tied);
/* Traces the nets if a card has changed them. */
void board_update(enum cause cause);
u8 board_nets(void);
void chip_reset(struct chip *chip);
void chip_stray(const struct chip *chip, u8 detail);
void chip_misuse(const struct chip *chip, u8 detail);
void chip_write_eeprom(struct chip *chip, u8 index, u8 value);

/* adapter.c */
int adapter_plug(struct device *parent, bool present);

/* heartbeat.c */
void heartbeat_init(void);
/* Called with board_lock held, whenever the nets may have changed. */
void heartbeat_update(void);
/* Returns once every stall up to now is in the trace. */
void heartbeat_sync(void);
/* Stops all CPUs for so long, just after VDD next comes on. */
void heartbeat_plan_stall(unsigned int duration_ms);

/* controllers.c */
int controllers_watch_gpio_sim(void);

/* no_enable.c. Sets the card's input, and traces it as `kind`. Needs board_lock. */
void no_enable_drive(const char *kind, unsigned int value, enum cause cause);

/* pwm.c */
int pwm_add_chip(struct device *parent);
