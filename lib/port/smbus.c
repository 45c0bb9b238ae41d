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
#include "base/file.h"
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
    struct lookup lookup;              /* the latest */
    char own_label[LOOKUP_LABEL_SIZE]; /* of the adapter that the name last meant */
    char own_path[LOOKUP_PATH_SIZE];
    bool is_ambiguous; /* a second adapter has matched beside that one */
};

static int find_node(const char *name, struct lookup *lookup)
{
    char node[LOOKUP_PATH_SIZE];
    const int r = sysfs_find("adapter", sysfs_i2c_adapters, name, lookup);

    if (r >= 0 && name[0] != '/') {
        TEXT_SET(node, "/dev/%s", basename(lookup->path));
        TEXT_SET(lookup->path, "%s", node);
    }
    return r;
}

static int number_of(const char *node)
{
    struct stat status;

    if (stat(node, &status) < 0)
        return -ENOENT;
    return S_ISCHR(status.st_mode) ? (int)minor(status.st_rdev) : -ENOTTY;
}

static void label_node(const char *node, char label[LOOKUP_LABEL_SIZE])
{
    char directory[64];
    const int number = number_of(node);

    TEXT_SET(directory, "/sys/class/i2c-dev/i2c-%d", number);
    sysfs_label(sysfs_i2c_adapters, number >= 0 ? directory : node, label, LOOKUP_LABEL_SIZE);
}

int linux_find_adapter(const char *name, struct lookup *lookup)
{
    const int r = find_node(name, lookup);

    if (r >= 0)
        label_node(lookup->path, lookup->label);
    return r;
}

void linux_address_driver(const char *node, uint8_t address, char *driver, size_t size)
{
    char client[64];

    TEXT_SET(client, "/sys/bus/i2c/devices/%d-%04x", number_of(node), address);
    sysfs_link_name(client, "driver", driver, size);
}

/*
 * Sets `own_path`. If a second adapter comes to match a pattern, the bus keeps to its own, so that
 * the lamp can still be turned off; and it does not move to that other one when its own goes.
 */
static int locate(struct linux_smbus *bus)
{
    const int r = find_node(bus->name, &bus->lookup);
    char label[LOOKUP_LABEL_SIZE];

    if (r == -ENOENT || (r >= 0 && text_equal(bus->lookup.label, bus->own_label)))
        bus->is_ambiguous = false;
    if (r == -ENOTUNIQ && bus->lookup.best == LIKE_PATTERN && bus->own_path[0])
        bus->is_ambiguous = true;
    if (bus->is_ambiguous) {
        if (bus->name[0] == '/')
            return number_of(bus->own_path) >= 0 ? 0 : -ENOTUNIQ;
        label_node(bus->own_path, label);
        return text_equal(label, bus->own_label) ? 0 : -ENOTUNIQ;
    }
    if (r >= 0) {
        TEXT_SET(bus->own_path, "%s", bus->lookup.path);
        TEXT_SET(bus->own_label, "%s", bus->lookup.label);
    }
    return r;
}

static int smbus_adapter(struct smbus *port)
{
    struct linux_smbus *bus = CONTAINER_OF(port, struct linux_smbus, port);

    return locate(bus) < 0 ? -ENOENT : number_of(bus->own_path);
}

/* Never I2C_SLAVE_FORCE: an address that a kernel driver holds is not ours. */
static int open_device(struct linux_smbus *bus)
{
    int r = locate(bus);

    if (r < 0)
        return r;
    const int fd = open(bus->own_path, O_RDWR | O_CLOEXEC | O_NOCTTY | O_NONBLOCK);
    if (fd >= 0 && ioctl(fd, I2C_SLAVE, (unsigned long)bus->address) >= 0)
        return fd;
    r = negative_errno();
    closep(&fd);
    return r;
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
        return "give the bus by a name that no other has, or by its path";
    case -EBUSY:
        return "a kernel driver holds the address; check it, or unbind that driver";
    default:
        return file_remedy(error, "check that this is an I2C bus with i2cdetect -l");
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
                            address, *bus->lookup.problem ? bus->lookup.problem : strerror(-fd),
                            remedy(fd));
    if (ioctl(fd, I2C_FUNCS, &functions) < 0 || !(functions & I2C_FUNC_SMBUS_BYTE_DATA))
        return report_error(report, -EOPNOTSUPP,
                            "I2C bus %s cannot do SMBus Read Byte and Write Byte; use another bus",
                            name);

    bus->port.ops = &ops;
    *result = &TAKE(bus)->port;
    return 0;
}
