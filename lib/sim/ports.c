#include "sim/ports.h"

#include <limits.h>
#include <math.h>
#include <sys/eventfd.h>
#include <unistd.h>

#define STUCK_TIMEOUT_US SECOND
/* Start, three bytes with their acknowledges, and stop; a read has a restart and a byte more. */
#define WRITE_AT_100_KHZ_US 290
#define READ_AT_100_KHZ_US 390
/* The cards' own floor, whatever code they are given. */
#define LEAST_DUTY 0.1
#define OVERCURRENT_MA 8.0

/* Begins a transfer. A negative result means that it has no effect. */
static int begin(struct sim_board *board, bool on_bus, uint64_t duration_us)
{
    struct clock *clock = board->ports.clock;

    board->transfers++;
    board->bus_transfers += on_bus;
    sim_board_update(board, CAUSE_TIME);
    if (on_bus && sim_board_has(board, SIM_STUCK_BUS)) {
        clock->sleep(clock, STUCK_TIMEOUT_US);
        return -ETIMEDOUT;
    }
    if (on_bus && sim_board_has(board, SIM_SLOW_BUS))
        clock->sleep(clock, duration_us);
    if (on_bus && sim_board_has(board, SIM_BUS_ERROR))
        return -ENXIO;
    return board->glitch == GLITCH_DROPPED && board->glitch_after == 0 ? -EIO : 0;
}

/* Ends a transfer that had this result, and returns what the caller is told. */
static int finish(struct sim_board *board, int result)
{
    if (board->glitch_after > 0) {
        board->glitch_after--;
    } else if (board->glitch != GLITCH_NONE) {
        board->glitch = GLITCH_NONE;
        result = MIN(result, 0) ?: -EIO;
    }
    if (result < 0)
        sim_board_update(board, CAUSE_FAILURE);
    return result;
}

static int finish_write(struct sim_board *board, int cause)
{
    board->code_writes += cause == CAUSE_CODE_WRITE;
    if (cause >= 0)
        sim_board_update(board, (enum cause)cause);
    return finish(board, MIN(cause, 0));
}

static bool line_is_gone(struct gpio *port)
{
    const struct sim_line *line = CONTAINER_OF(port, struct sim_line, port);

    return line->board->dead & BIT(line->role);
}

static int line_get(struct gpio *port)
{
    const struct sim_line *line = CONTAINER_OF(port, struct sim_line, port);
    struct sim_board *board = line->board;
    const uint64_t now_us = sim_board_now(board);

    sim_board_update(board, CAUSE_TIME);
    if (line_is_gone(port))
        return -ENODEV;
    if (line->role == LINE_SENSE)
        return board->judge.last.supply;
    if (line->role != LINE_FAULT)
        return board->level[line->role];
    if (sim_board_has(board, SIM_SENSOR_FAILURE))
        return -EIO;
    return now_us >= board->out_at_us || board->chip.overcurrent;
}

static int line_set(struct gpio *port, bool active)
{
    const struct sim_line *line = CONTAINER_OF(port, struct sim_line, port);
    struct sim_board *board = line->board;

    if (line_is_gone(port))
        return -ENODEV;
    if (begin(board, false, 0) < 0 || (board->broken_lines & BIT(line->role)))
        return finish(board, -EIO);
    board->level[line->role] = active;
    return finish_write(board, CAUSE_WRITE);
}

static bool line_take_edges(struct gpio *port)
{
    const struct sim_line *line = CONTAINER_OF(port, struct sim_line, port);
    struct sim_board *board = line->board;
    const bool fell = line->role == LINE_SENSE && board->dipped;
    eventfd_t count;

    if (board->edges == EDGES_EVENTFD)
        eventfd_read(port->event_fd, &count);
    board->dipped = board->dipped && !fell;
    return fell && board->edges != EDGES_NONE;
}

static void line_close(struct gpio *port)
{
    struct sim_line *line = CONTAINER_OF(port, struct sim_line, port);

    if (line->board->edges == EDGES_EVENTFD && port->event_fd >= 0)
        close(port->event_fd);
    line->board = NULL;
}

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
    static const struct gpio_ops ops = {.get = line_get,
                                        .set = line_set,
                                        .take_edges = line_take_edges,
                                        .is_gone = line_is_gone,
                                        .close = line_close};
    struct sim_board *board = CONTAINER_OF(ports, struct sim_board, ports);
    int fd = -1;

    if (check_present(board, role, line_key(role), report) < 0)
        return -ENODEV;
    if (line_is_input(role) && board->edges != EDGES_NONE)
        fd = board->edges == EDGES_EVENTFD ? eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK) : INT_MAX;
    board->dead &= ~BIT(role);
    board->lines[role] = (struct sim_line){{&ops, fd}, board, role};
    *line = &board->lines[role].port;
    return 0;
}

static int smbus_read(struct smbus *port, uint8_t command)
{
    struct sim_board *board = CONTAINER_OF(port, struct sim_board, smbus);
    const int r = begin(board, true, READ_AT_100_KHZ_US);

    return finish(board, r < 0 ? r
                               : board->model->read(&board->chip, &board->config->settings,
                                                    sim_board_lamp_lit(board), command));
}

static int smbus_write(struct smbus *port, uint8_t command, uint8_t value)
{
    struct sim_board *board = CONTAINER_OF(port, struct sim_board, smbus);
    const int r = begin(board, true, WRITE_AT_100_KHZ_US);

    return finish_write(
        board,
        r < 0 ? r : board->model->write(&board->chip, &board->config->settings, command, value));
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

static int open_smbus(struct ports *ports, const char *name UNUSED, uint8_t address,
                      struct smbus **bus, struct report *report UNUSED)
{
    static const struct smbus_ops ops = {.read_byte = smbus_read,
                                         .write_byte = smbus_write,
                                         .adapter = smbus_adapter,
                                         .close = smbus_close};
    /* Nothing may ever write to it. */
    static const struct smbus_ops eeprom_ops = {.read_byte = eeprom_read, .close = smbus_close};
    struct sim_board *board = CONTAINER_OF(ports, struct sim_board, ports);

    *bus = address == EDID_ADDRESS ? &board->eeprom.port : &board->smbus;
    (*bus)->ops = address == EDID_ADDRESS ? &eeprom_ops : &ops;
    return 0;
}

static struct sim_board *board_of(struct pwm *port)
{
    return CONTAINER_OF(port, struct sim_board, pwm);
}

static bool pwm_is_gone(struct pwm *port)
{
    return board_of(port)->dead & BIT(DEVICE_PWM);
}

static int pwm_get(struct pwm *port, struct pwm_state *state)
{
    if (pwm_is_gone(port))
        return -ENOENT;
    *state = board_of(port)->chip.pwm;
    return finish(board_of(port), begin(board_of(port), true, 0));
}

static int pwm_apply(struct sim_board *board, struct pwm_state state, enum cause cause)
{
    const int r = pwm_is_gone(&board->pwm) ? -ENOENT : begin(board, true, 0);

    if (r < 0 || state.period_ns == 0 || state.duty_ns > state.period_ns)
        return finish(board, r < 0 ? r : -EINVAL);
    board->chip.pwm = state;
    return finish_write(board, (int)cause);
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

static int pwm_enable(struct pwm *port)
{
    struct pwm_state state = board_of(port)->chip.pwm;

    state.enabled = true;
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
        .enable = pwm_enable,
        .is_gone = pwm_is_gone,
        .close = pwm_close,
    };
    struct sim_board *board = CONTAINER_OF(ports, struct sim_board, ports);

    if (check_present(board, DEVICE_PWM, "pwm_chip", report) < 0)
        return -ENODEV;
    board->dead &= ~BIT(DEVICE_PWM);
    *pwm = &board->pwm;
    (*pwm)->ops = &ops;
    return 0;
}

static double lamp_current_ma(const struct sim_board *board)
{
    const struct view view = board->judge.last;

    if (view.lamp && board->chip.overcurrent)
        return OVERCURRENT_MA;
    if (!sim_board_lamp_lit(board))
        return 0;
    return (view.burst_min_ma + view.burst_max_ma) / 2 *
           sqrt(fmax((view.duty_min + view.duty_max) / 2, LEAST_DUTY));
}

static int sensor_read(struct sensor *port, double *value)
{
    const struct sim_sensor *sensor = CONTAINER_OF(port, struct sim_sensor, port);
    struct sim_board *board = sensor->board;

    board->bus_transfers++;
    sim_board_update(board, CAUSE_TIME);
    if (sim_board_has(board, SIM_SENSOR_FAILURE))
        return -EIO;
    *value = sensor->kind == SENSOR_TEMPERATURE
                 ? (double)board->temperature_mc
                 : lamp_current_ma(board) * 1e6 / (double)board->config->settings.current_scale_na;
    return 0;
}

static void sensor_close(struct sensor *port UNUSED)
{
}

static int open_sensor(struct ports *ports, const char *name UNUSED, enum sensor_kind kind,
                       struct sensor **sensor)
{
    static const struct sensor_ops ops = {.read = sensor_read, .close = sensor_close};
    struct sim_board *board = CONTAINER_OF(ports, struct sim_board, ports);

    board->sensors[kind] = (struct sim_sensor){{&ops}, board, kind};
    *sensor = &board->sensors[kind].port;
    return 0;
}

struct ports *sim_ports(struct sim_board *board)
{
    static const struct ports_ops ops = {.find_line = find_line,
                                         .open_line = open_line,
                                         .open_smbus = open_smbus,
                                         .open_pwm = open_pwm,
                                         .open_sensor = open_sensor};

    board->ports.ops = &ops;
    return &board->ports;
}
