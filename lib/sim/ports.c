#include "sim/ports.h"

#include "sim/code_file.h"
#include "sim/lines.h"
#include "sim/transfer.h"

#include <math.h>

/* Start, three bytes with their acknowledges, and stop; a read has a restart and a byte more. */
#define WRITE_AT_100_KHZ_US 290
#define READ_AT_100_KHZ_US 390
/* The cards' own floor, whatever code they are given. */
#define LEAST_DUTY 0.1
#define OVERCURRENT_MA 8.0
/* What SIM_LOW_CURRENT leaves of the current. */
#define LOW_CURRENT_SHARE 0.7
/* A wrong byte keeps the bits that tell the two Maxim chips apart, so that it looks real. */
#define WRONG_BITS 0xc7
/* A DS18B20 gives this after a reset. */
#define WRONG_TEMPERATURE_MC 85000

static int check_present(const struct sim_board *board, unsigned int device, const char *key,
                         struct report *report)
{
    if (!(board->absent & BIT(device)))
        return 0;
    return report_error(
        report, -ENODEV,
        "the simulated chip of %s is removed; 'inverterctl simulate none' returns it", key);
}

static int find_line(struct ports *ports, const struct line_spec *spec UNUSED, enum line role,
                     struct device_id *id, struct report *report)
{
    *id = (struct device_id){0};
    return check_present(CONTAINER_OF(ports, struct sim_board, ports), role, line_key(role),
                         report);
}

static int open_line(struct ports *ports, const struct line_spec *spec UNUSED, enum line role,
                     struct gpio **line, struct report *report)
{
    struct sim_board *board = CONTAINER_OF(ports, struct sim_board, ports);

    if (check_present(board, role, line_key(role), report) < 0)
        return -ENODEV;
    *line = sim_line_open(board, role);
    return 0;
}

static bool ignores_write(struct sim_board *board)
{
    return transfer_write_is_ignored(board, inverter_can_read(&board->config->settings.inverter));
}

static int smbus_read(struct smbus *port, uint8_t command)
{
    struct sim_board *board = CONTAINER_OF(port, struct sim_board, smbus);
    int r = transfer_begin(board, true, READ_AT_100_KHZ_US);

    if (r >= 0)
        r = board->model->read(&board->chip, &board->config->settings, sim_board_lamp_lit(board),
                               command);
    if (r >= 0 && transfer_is_false(board))
        r = board->glitch == GLITCH_ALL_ONES ? 0xff : r ^ WRONG_BITS;
    return transfer_finish(board, r);
}

static int smbus_write(struct smbus *port, uint8_t command, uint8_t value)
{
    struct sim_board *board = CONTAINER_OF(port, struct sim_board, smbus);
    int r = transfer_begin(board, true, WRITE_AT_100_KHZ_US);
    struct sim_chip chip = board->chip;

    if (r >= 0)
        r = board->model->write(&chip, &board->config->settings, command, value);
    if (r >= 0 && !ignores_write(board))
        board->chip = chip;
    return transfer_finish_write(board, r);
}

static int eeprom_read(struct smbus *port, uint8_t command)
{
    const struct sim_board *board = CONTAINER_OF(port, struct sim_board, eeprom.port);

    return board->eeprom.fitted && board->judge.last.supply
               ? board->eeprom.bytes[command % EDID_SIZE]
               : -ENXIO;
}

static int smbus_adapter(struct smbus *port UNUSED)
{
    return -ENOTTY;
}

static void smbus_close(struct smbus *port UNUSED)
{
}

static int open_smbus(struct ports *ports, const char *name, uint8_t address, struct smbus **bus,
                      struct report *report UNUSED)
{
    static const struct smbus_ops ops = {.read_byte = smbus_read,
                                         .write_byte = smbus_write,
                                         .adapter = smbus_adapter,
                                         .close = smbus_close};
    /* Nothing may ever write to it. */
    static const struct smbus_ops eeprom_ops = {.read_byte = eeprom_read, .close = smbus_close};
    struct sim_board *board = CONTAINER_OF(ports, struct sim_board, ports);
    const bool is_eeprom =
        address == EDID_ADDRESS && (address != board->config->settings.wiring.i2c_address ||
                                    strcmp(name, board->config->settings.wiring.i2c_bus) != 0);

    *bus = is_eeprom ? &board->eeprom.port : &board->smbus;
    (*bus)->ops = is_eeprom ? &eeprom_ops : &ops;
    return 0;
}

static struct sim_board *board_of(struct pwm *port)
{
    return CONTAINER_OF(port, struct sim_board, pwm);
}

static bool pwm_is_gone(struct pwm *port)
{
    return board_of(port)->dead & BIT(DEVICE_DIMMING);
}

static int pwm_get(struct pwm *port, struct pwm_state *state)
{
    struct sim_board *board = board_of(port);

    if (pwm_is_gone(port))
        return -ENOENT;
    const int r = transfer_begin(board, true, 0);
    *state = board->chip.pwm;
    return transfer_finish(board, r);
}

/* The kernel does not pass an unchanged state on to the driver. */
static int pwm_apply(struct sim_board *board, struct pwm_state state, enum cause cause)
{
    const struct pwm_state old = board->chip.pwm;
    const int r = pwm_is_gone(&board->pwm) ? -ENOENT : transfer_begin(board, true, 0);

    if (r < 0 || state.period_ns == 0 || state.duty_ns > state.period_ns)
        return transfer_finish(board, r < 0 ? r : -EINVAL);
    if (state.period_ns == old.period_ns && state.duty_ns == old.duty_ns &&
        state.enabled == old.enabled)
        return transfer_finish(board, 0);
    if (!ignores_write(board)) {
        board->chip.pwm = state;
        board->chip.pwm_stopped = false;
    }
    return transfer_finish_write(board, (int)cause);
}

static int pwm_set_period(struct pwm *port, int64_t period_ns)
{
    struct pwm_state state = board_of(port)->chip.pwm;

    state.period_ns = period_ns;
    return pwm_apply(board_of(port), state, CAUSE_WRITE);
}

static int pwm_set_duty(struct pwm *port, int64_t duty_ns)
{
    struct pwm_state state = board_of(port)->chip.pwm;

    state.duty_ns = duty_ns;
    return pwm_apply(board_of(port), state, CAUSE_CODE_WRITE);
}

static int pwm_set_enabled(struct pwm *port, bool enabled)
{
    struct pwm_state state = board_of(port)->chip.pwm;

    state.enabled = enabled;
    return pwm_apply(board_of(port), state, CAUSE_WRITE);
}

static void pwm_close(struct pwm *port UNUSED)
{
}

static int open_pwm(struct ports *ports, const char *chip UNUSED, uint32_t channel UNUSED,
                    struct pwm **pwm, struct report *report)
{
    static const struct pwm_ops ops = {
        .get = pwm_get,
        .set_period = pwm_set_period,
        .set_duty = pwm_set_duty,
        .set_enabled = pwm_set_enabled,
        .is_gone = pwm_is_gone,
        .close = pwm_close,
    };
    struct sim_board *board = CONTAINER_OF(ports, struct sim_board, ports);

    if (check_present(board, DEVICE_DIMMING, "pwm_chip", report) < 0)
        return -ENODEV;
    board->dead &= ~BIT(DEVICE_DIMMING);
    *pwm = &board->pwm;
    (*pwm)->ops = &ops;
    return 0;
}

static int open_code_file(struct ports *ports, const char *name UNUSED, struct code_file **file,
                          struct report *report)
{
    struct sim_board *board = CONTAINER_OF(ports, struct sim_board, ports);

    if (check_present(board, DEVICE_DIMMING, "output", report) < 0)
        return -ENODEV;
    board->dead &= ~BIT(DEVICE_DIMMING);
    *file = sim_code_file_open(board);
    return 0;
}

static double lamp_current_ma(const struct sim_board *board)
{
    const struct view view = sim_board_view(board);

    if (view.lamp && board->chip.overcurrent)
        return OVERCURRENT_MA;
    if (!sim_board_lamp_lit(board))
        return 0;
    return (sim_board_has(board, SIM_LOW_CURRENT) ? LOW_CURRENT_SHARE : 1) *
           (view.burst_min_ma + view.burst_max_ma) / 2 *
           sqrt(fmax((view.duty_min + view.duty_max) / 2, LEAST_DUTY));
}

static int read_sensor(struct sim_board *board, enum sensor_kind kind, double *value)
{
    if (transfer_begin(board, false, 0) < 0 || sim_board_has(board, SIM_SENSOR_FAILURE))
        return transfer_finish(board, -EIO);

    const bool wrong = transfer_is_false(board);
    const double wrong_ma = board->glitch == GLITCH_ALL_ONES ? OVERCURRENT_MA : 0;
    if (kind == SENSOR_TEMPERATURE)
        *value = (double)(wrong ? WRONG_TEMPERATURE_MC : board->temperature_mc);
    else
        *value = (wrong ? wrong_ma : lamp_current_ma(board)) * 1e6 /
                 (double)board->config->settings.current_scale_na;
    return transfer_finish(board, 0);
}

struct sample sim_sample(struct sim_board *board, enum sensor_kind kind)
{
    struct sample sample = {.started_us = sim_board_now(board)};

    sample.error = read_sensor(board, kind, &sample.value);
    return sample;
}

struct ports *sim_ports(struct sim_board *board)
{
    static const struct ports_ops ops = {.find_line = find_line,
                                         .open_line = open_line,
                                         .open_smbus = open_smbus,
                                         .open_pwm = open_pwm,
                                         .open_code_file = open_code_file};

    board->ports.ops = &ops;
    return &board->ports;
}
