/* Devices under umockdev: any in /sys, GPIO chips, and an I2C bus with one chip and an EEPROM. */
#pragma once

#include "base/base.h"

#include <umockdev.h>

#define MOCK_BUS "/dev/i2c-7"
#define MOCK_ADAPTER "Mock SMBus adapter"

/* Shared with umockdev's thread, which answers while the test waits for the answer. */
struct mock_i2c {
    _Atomic uint8_t address;
    _Atomic uint8_t registers[256];
    _Atomic int error; /* every transfer fails with this */
    _Atomic bool held; /* a kernel driver has the address */
    _Atomic bool no_smbus;
    _Atomic bool is_max8759;       /* its status follows its lamp bit */
    const uint8_t *_Atomic eeprom; /* what 0x50 holds, or NULL if it is silent */
    _Atomic int eeprom_misses;     /* it is silent for this many transfers first */
    _Atomic bool eeprom_held;
    int (*_Atomic stall)(void); /* if set, it stands in for every transfer, and gives its errno */
    _Atomic int strays;         /* transfers to another address, and ioctls that we must not use */
    _Atomic int reads[256];     /* how often each register has been read */
    char writes[4096];          /* "00=27 01=05 " */
};

extern struct mock_i2c mock_i2c;

/* The test's own /sys and /dev, which its children see too. Add no variable to environ later. */
UMockdevTestbed *testbed(void);
/* Adds a device with "attribute=value" pairs, and returns its path under /sys. */
#define mock_device(subsystem, name, ...)                                                          \
    mock_device_with(subsystem, name, (const char *const[]){__VA_ARGS__, NULL})
const char *mock_device_with(const char *subsystem, const char *name,
                             const char *const *attributes);
/* Replaces an attribute in one step, as the kernel does. */
void mock_set(const char *device, const char *attribute, const char *value);
/* Gives a DRM connector the EDID from this panel's datasheet. */
void mock_set_edid(const char *connector, const char *panel);
const char *mock_get(const char *device, const char *attribute);
/* Where a mocked path really is, for calls that umockdev does not redirect. */
const char *mock_real_path(const char *path);
/* Lets other users see the devices that have been added so far. */
void mock_admit_others(void);
/* The test's process can no longer write this file, even if it began as root. */
void mock_deny(const char *path);

/* A GPIO chip that can be looked at, but not claimed. The strings must last. "" is no name. */
#define mock_gpio_chip(number, label, ...)                                                         \
    mock_gpio_chip_with(number, label, (const char *const[]){__VA_ARGS__, NULL})
void mock_gpio_chip_with(int number, const char *label, const char *const *lines);
/* The line is an output that this consumer has requested. The string must last. */
void mock_gpio_hold(int number, uint32_t offset, const char *consumer);
/* How many ioctls have asked a chip for more than to describe itself. All are refused. */
extern _Atomic int mock_gpio_requests;

void mock_i2c_add(uint8_t address);
/* The bus and the chip of MOCK_DISPLAY. */
void mock_max8759_add(void);
/* One more adapter, with the same chips behind it. */
void mock_i2c_add_adapter(int number, const char *name);
void mock_i2c_remove(void);

/* A MAX8759 with only its lamp bit, since umockdev cannot hand out a GPIO line. */
#define MOCK_DISPLAY                                                                               \
    "[display lcd]\npanel = auo-b141xg09-v5\ninverter = max8759\n"                                 \
    "rated_current = 6 mA\ni2c_bus = 7\ni2c_address = 2Ch\n"
/* Writes the scratch file inverterd.conf, and gives the command that runs the daemon on it. */
const char *const *mock_daemon(const char *config);
