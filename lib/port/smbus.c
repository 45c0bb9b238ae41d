/*
 * SMBus through i2c-dev and libi2c.
 *
 * The device is opened for each transfer, which costs little beside the transfer itself. An open
 * descriptor would stop the kernel from removing the adapter, and would not notice a driver that
 * has since claimed the address. A bus given by name is looked up each time too, because another
 * adapter can inherit its number.
 */
#include "port/smbus.h"

#include "base/cleanup.h"
#include "base/sysfs.h"
#include "base/text.h"

#include <fcntl.h>
#include <i2c/smbus.h>
#include <linux/i2c-dev.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>

struct linux_smbus {
    struct smbus port;
    char name[DEVICE_NAME_SIZE];
    uint8_t address;
};

static int locate(const char *name, char path[DEVICE_NAME_SIZE])
{
    char found[DEVICE_NAME_SIZE];

    if (name[0] == '/') {
        text_format(path, DEVICE_NAME_SIZE, "%s", name);
        return 0;
    }
    const int r = sysfs_find("/sys/class/i2c-dev/i2c-*", "name", name, found, sizeof(found));
    if (r >= 0)
        text_format(path, DEVICE_NAME_SIZE, "/dev%s", strrchr(found, '/'));
    return r;
}

static int open_adapter(const char *name)
{
    char path[DEVICE_NAME_SIZE];
    const int r = locate(name, path);

    if (r < 0)
        return r;
    const int fd = open(path, O_RDWR | O_CLOEXEC | O_NOCTTY | O_NONBLOCK);
    return fd < 0 ? negative_errno() : fd;
}

static int smbus_adapter(struct smbus *port)
{
    char path[DEVICE_NAME_SIZE];
    struct stat status;

    if (locate(CONTAINER_OF(port, struct linux_smbus, port)->name, path) < 0 ||
        stat(path, &status) < 0)
        return -ENOENT;
    return S_ISCHR(status.st_mode) ? (int)minor(status.st_rdev) : -ENOTTY;
}

/* Never I2C_SLAVE_FORCE: an address that a kernel driver holds is not ours. */
static int open_device(const struct linux_smbus *bus)
{
    const int fd = open_adapter(bus->name);

    if (fd >= 0 && ioctl(fd, I2C_SLAVE, (unsigned long)bus->address) < 0) {
        const int r = negative_errno();

        close(fd);
        return r;
    }
    return fd;
}

static int smbus_read(struct smbus *port, uint8_t command)
{
    CLEANUP(closep) const int fd = open_device(CONTAINER_OF(port, struct linux_smbus, port));

    return fd < 0 ? fd : i2c_smbus_read_byte_data(fd, command);
}

static int smbus_write(struct smbus *port, uint8_t command, uint8_t value)
{
    CLEANUP(closep) const int fd = open_device(CONTAINER_OF(port, struct linux_smbus, port));

    return fd < 0 ? fd : i2c_smbus_write_byte_data(fd, command, value);
}

static void smbus_close(struct smbus *port)
{
    free(CONTAINER_OF(port, struct linux_smbus, port));
}

static const char *remedy(int error)
{
    switch (error) {
    case -ENOENT:
    case -ENODEV:
        return "load the module (modprobe i2c-dev), and list the buses with i2cdetect -l";
    case -ENOTUNIQ:
        return "several adapters have this name, so give the bus by its path";
    case -EACCES:
    case -EPERM:
        return "run inverterd as root, through its service";
    case -EBUSY:
        return "a kernel driver holds the address; check it, or unbind that driver";
    default:
        return "check that this is an I2C bus with i2cdetect -l";
    }
}

int linux_open_smbus(struct ports *ports UNUSED, const char *name, uint8_t address,
                     struct smbus **result, struct report *report)
{
    static const struct smbus_ops ops = {.read_byte = smbus_read,
                                         .write_byte = smbus_write,
                                         .adapter = smbus_adapter,
                                         .close = smbus_close};
    CLEANUP(freep) struct linux_smbus *bus = calloc(1, sizeof(*bus));
    unsigned long functions = 0;

    if (!bus)
        return report_error(report, -ENOMEM, "out of memory");
    TEXT_SET(bus->name, "%s", name);
    bus->address = address;

    CLEANUP(closep) const int fd = open_device(bus);
    if (fd < 0)
        return report_error(report, fd, "cannot open I2C bus %s at address 0x%02x: %s; %s", name,
                            address, strerror(-fd), remedy(fd));
    if (ioctl(fd, I2C_FUNCS, &functions) < 0 || !(functions & I2C_FUNC_SMBUS_BYTE_DATA))
        return report_error(report, -EOPNOTSUPP,
                            "I2C bus %s cannot do SMBus Read Byte and Write Byte; use another bus",
                            name);

    bus->port.ops = &ops;
    *result = &TAKE(bus)->port;
    return 0;
}
