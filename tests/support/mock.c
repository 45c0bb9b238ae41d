#include "support/mock.h"

#include "base/file.h"
#include "support/edids.h"
#include "support/service.h"

#include <glob.h>
#include <linux/gpio.h>
#include <linux/i2c-dev.h>
#include <linux/i2c.h>
#include <sys/stat.h>

#define NOBODY 65534

struct mock_i2c mock_i2c;
static UMockdevTestbed *bed;

/*
 * umockdev and GLib keep memory for the life of the process. This is not in a file, since a test
 * that has become another user may be unable to read the source tree.
 */
/* NOLINTNEXTLINE(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp): the sanitizer's name */
const char *__lsan_default_suppressions(void)
{
    return "leak:libumockdev\nleak:libglib\nleak:libgobject\n";
}

static void finish(void)
{
    ck_assert_int_eq(mock_i2c.strays, 0);
    g_clear_object(&bed);
}

UMockdevTestbed *testbed(void)
{
    if (!bed) {
        bed = umockdev_testbed_new();
        ck_assert_msg(umockdev_in_mock_environment(), "run this under umockdev-wrapper");
        test_at_end(finish);
    }
    return bed;
}

const char *mock_real_path(const char *path)
{
    g_autofree char *root = umockdev_testbed_get_root_dir(testbed());

    return test_format("%s%s", root, path);
}

void mock_set(const char *device, const char *attribute, const char *value)
{
    const char *path = mock_real_path(test_format("%s/%s", device, attribute));
    const char *text = test_format("%s\n", value);

    ck_assert_int_eq(file_replace(path, text, strlen(text), false), 0);
}

void mock_set_edid(const char *connector, const char *panel)
{
    struct block block = block_of(panel);

    umockdev_testbed_set_attribute_binary(testbed(), connector, "edid", block.bytes, EDID_SIZE);
}

const char *mock_get(const char *device, const char *attribute)
{
    char text[64];

    ck_assert_int_eq(attribute_read(device, attribute, text, sizeof(text)), 0);
    return test_format("%s", text);
}

static void be_root_again(void)
{
    ck_assert_int_eq(setresuid(0, 0, 0), 0);
}

void mock_admit_others(void)
{
    ck_assert_int_eq(chmod(mock_real_path(""), 0755), 0);
    /* They must reach the sockets through which the mocks answer ioctls. */
    CLEANUP(globfree) glob_t sockets = {0};
    glob(mock_real_path("/ioctl/dev/*"), 0, NULL, &sockets);
    for (size_t i = 0; i < sockets.gl_pathc; i++)
        ck_assert_int_eq(chmod(sockets.gl_pathv[i], 0777), 0);
}

void mock_deny(const char *path)
{
    /* Someone may still write it, so that it is not simply read-only. */
    ck_assert_int_eq(chmod(mock_real_path(path), geteuid() == 0 ? 0644 : 0464), 0);
    if (geteuid() != 0)
        return;
    mock_admit_others();
    ck_assert_int_eq(setresuid(NOBODY, NOBODY, 0), 0);
    test_at_end(be_root_again);
}

const char *mock_device_with(const char *subsystem, const char *name, const char *const *attributes)
{
    g_autofree char *path =
        umockdev_testbed_add_device(testbed(), subsystem, name, NULL, NULL, NULL);

    for (; *attributes; attributes++) {
        const int length = (int)strcspn(*attributes, "=");

        mock_set(path, test_format("%.*s", length, *attributes), *attributes + length + 1);
    }
    return test_format("%s", path);
}

static int transfer(UMockdevIoctlData *argument, unsigned long address)
{
    g_autoptr(UMockdevIoctlData) block =
        umockdev_ioctl_data_resolve(argument, 0, sizeof(struct i2c_smbus_ioctl_data), NULL);
    const struct i2c_smbus_ioctl_data *request = (const void *)block->data;
    const bool reads_eeprom = address == EDID_ADDRESS && request->read_write == I2C_SMBUS_READ;
    const uint8_t *eeprom = mock_i2c.eeprom;

    if (mock_i2c.stall)
        return mock_i2c.stall();
    if (reads_eeprom && (!eeprom || mock_i2c.eeprom_misses-- > 0))
        return ENXIO;
    if ((address != mock_i2c.address && !reads_eeprom) || request->size != I2C_SMBUS_BYTE_DATA) {
        mock_i2c.strays++;
        return ENXIO;
    }
    if (mock_i2c.error)
        return mock_i2c.error;

    g_autoptr(UMockdevIoctlData) byte =
        umockdev_ioctl_data_resolve(block, offsetof(struct i2c_smbus_ioctl_data, data), 1, NULL);
    if (request->read_write == I2C_SMBUS_READ) {
        mock_i2c.reads[request->command] += address == mock_i2c.address;
        byte->data[0] =
            reads_eeprom ? eeprom[request->command] : mock_i2c.registers[request->command];
        return 0;
    }
    mock_i2c.registers[request->command] = byte->data[0];
    TEXT_ADD(mock_i2c.writes, "%02x=%02x ", request->command, byte->data[0]);
    if (mock_i2c.is_max8759)
        mock_i2c.registers[2] = (mock_i2c.registers[1] & 1) << 3;
    return 0;
}

static gboolean on_ioctl(UMockdevIoctlBase *handler UNUSED, UMockdevIoctlClient *client,
                         gpointer context UNUSED)
{
    UMockdevIoctlData *argument = umockdev_ioctl_client_get_arg(client);
    static unsigned long address;
    int error = 0;

    switch (umockdev_ioctl_client_get_request(client)) {
    case I2C_SLAVE:
        memcpy(&address, argument->data, sizeof(address));
        error = mock_i2c.held || (address == EDID_ADDRESS && mock_i2c.eeprom_held) ? EBUSY : 0;
        break;
    case I2C_FUNCS: {
        g_autoptr(UMockdevIoctlData) result =
            umockdev_ioctl_data_resolve(argument, 0, sizeof(unsigned long), NULL);
        const unsigned long functions = mock_i2c.no_smbus ? 0 : I2C_FUNC_SMBUS_BYTE_DATA;

        memcpy(result->data, &functions, sizeof(functions));
        break;
    }
    case I2C_SMBUS:
        error = transfer(argument, address);
        break;
    default:
        mock_i2c.strays++;
        error = ENOTTY;
    }
    umockdev_ioctl_client_complete(client, error ? -1 : 0, error);
    return TRUE;
}

void mock_i2c_add_adapter(int number, const char *name)
{
    g_autoptr(UMockdevIoctlBase) handler = umockdev_ioctl_base_new();
    const char *node = test_format("i2c-%d", number);

    ck_assert(umockdev_testbed_add_from_string(
        testbed(),
        test_format("P: /devices/mock/i2c-dev/%s\nN: %s\nE: DEVNAME=/dev/%s\n"
                    "E: SUBSYSTEM=i2c-dev\nA: dev=89:%d\nA: name=%s\n",
                    node, node, node, number, name),
        NULL));
    g_signal_connect(handler, "handle-ioctl", G_CALLBACK(on_ioctl), NULL);
    ck_assert(
        umockdev_testbed_attach_ioctl(testbed(), test_format("/dev/%s", node), handler, NULL));
}

void mock_i2c_add(uint8_t address)
{
    mock_i2c.address = address;
    mock_i2c_add_adapter(7, MOCK_ADAPTER);
}

void mock_max8759_add(void)
{
    mock_i2c.is_max8759 = true;
    mock_i2c_add(0x2c);
}

void mock_i2c_remove(void)
{
    ck_assert_int_eq(unlink(mock_real_path(MOCK_BUS)), 0);
}

static struct gpio_chip {
    const char *label;
    const char *lines[80];
    const char *consumers[80];
    uint32_t count;
} chips[8];

_Atomic int mock_gpio_requests;

void mock_gpio_hold(int number, uint32_t offset, const char *consumer)
{
    chips[number].consumers[offset] = consumer;
}

static gboolean on_gpio_ioctl(UMockdevIoctlBase *handler UNUSED, UMockdevIoctlClient *client,
                              gpointer context)
{
    const struct gpio_chip *chip = context;
    const unsigned long request = umockdev_ioctl_client_get_request(client);
    g_autoptr(UMockdevIoctlData) block = umockdev_ioctl_data_resolve(
        umockdev_ioctl_client_get_arg(client), 0, _IOC_SIZE(request), NULL);
    struct gpiochip_info *info = (void *)block->data;
    struct gpioline_info *v1 = (void *)block->data;
    struct gpio_v2_line_info *v2 = (void *)block->data;
    int error = 0;

    if (request == GPIO_GET_CHIPINFO_IOCTL) {
        TEXT_SET(info->label, "%s", chip->label);
        info->lines = chip->count;
    } else if (request == GPIO_GET_LINEINFO_IOCTL) {
        TEXT_SET(v1->name, "%s", chip->lines[v1->line_offset]);
        TEXT_SET(v1->consumer, "%s", chip->consumers[v1->line_offset] ?: "");
        v1->flags =
            chip->consumers[v1->line_offset] ? GPIOLINE_FLAG_KERNEL | GPIOLINE_FLAG_IS_OUT : 0;
    } else if (request == GPIO_V2_GET_LINEINFO_IOCTL) {
        TEXT_SET(v2->name, "%s", chip->lines[v2->offset]);
        TEXT_SET(v2->consumer, "%s", chip->consumers[v2->offset] ?: "");
        v2->flags = chip->consumers[v2->offset] ? GPIO_V2_LINE_FLAG_USED | GPIO_V2_LINE_FLAG_OUTPUT
                                                : GPIO_V2_LINE_FLAG_INPUT;
    } else {
        mock_gpio_requests++;
        error = EIO;
    }
    umockdev_ioctl_client_complete(client, error ? -1 : 0, error);
    return TRUE;
}

void mock_gpio_chip_with(int number, const char *label, const char *const *lines)
{
    g_autoptr(UMockdevIoctlBase) handler = umockdev_ioctl_base_new();
    const char *node = test_format("gpiochip%d", number);
    struct gpio_chip *chip = &chips[number];

    *chip = (struct gpio_chip){.label = label};
    while (*lines)
        chip->lines[chip->count++] = *lines++;
    ck_assert(umockdev_testbed_add_from_string(
        testbed(),
        test_format("P: /devices/mock/%s\nN: %s=00\nE: DEVNAME=/dev/%s\n"
                    "E: SUBSYSTEM=gpio\nA: dev=254:%d\\n\n",
                    node, node, node, number),
        NULL));
    g_signal_connect(handler, "handle-ioctl", G_CALLBACK(on_gpio_ioctl), chip);
    ck_assert(
        umockdev_testbed_attach_ioctl(testbed(), test_format("/dev/%s", node), handler, NULL));
}

const char *const *mock_daemon(const char *config)
{
    static const char *argv[] = {INVERTERD, "--config",      "", "--state-dir",
                                 "",        "--runtime-dir", "", NULL};

    /* Without a testbed, the daemon would see this machine's own devices. */
    testbed();
    bus_start();
    argv[2] = scratch_write("inverterd.conf", config);
    argv[4] = scratch_path("state");
    argv[6] = scratch_path("run");
    return argv;
}
