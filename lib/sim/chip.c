#include "sim/chip.h"

#include "base/text.h"

#include <math.h>

static bool is_inverted(const struct sim_board *board)
{
    return board->config->settings.inverter.polarity == POLARITY_INVERTED;
}

/* With a duty_table, the duty is known only to lie between the two nearest measurements. */
static void apply_table(const struct sim_board *board, double code, struct view *view)
{
    const struct points *table = &board->config->settings.duty_table;

    if (table->count == 0)
        return;
    view->duty_min = 0;
    view->duty_max = 1;
    for (size_t i = 0; i < table->count; i++) {
        const double brighter_by = (table->at[i].x - code) * (is_inverted(board) ? -1 : 1);

        if (brighter_by <= 0)
            view->duty_min = fmax(view->duty_min, table->at[i].y / 1e6);
        if (brighter_by >= 0)
            view->duty_max = fmin(view->duty_max, table->at[i].y / 1e6);
    }
}

static double top_bits_share(const struct sim_board *board, int64_t bits)
{
    const unsigned int value = board->chip.brightness ^ (is_inverted(board) ? 0xffU : 0);

    return (double)(value >> (8 - bits)) / (double)(BIT(bits) - 1);
}

static int byte_read(const struct sim_board *board, uint8_t command)
{
    const struct inverter_settings *card = &board->config->settings.inverter;

    return card->readback && command == card->command ? board->chip.brightness : -ENXIO;
}

static int byte_write(struct sim_board *board, uint8_t command, uint8_t value)
{
    if (command != board->config->settings.inverter.command)
        return -ENXIO;
    board->chip.brightness = value;
    return CAUSE_CODE_WRITE;
}

static void byte_output(const struct sim_board *board, struct view *view)
{
    const double fine = top_bits_share(board, 8);
    const double coarse = top_bits_share(board, board->config->settings.resolution_bits);

    view->duty_min = fmin(fine, coarse);
    view->duty_max = fmax(fine, coarse);
    apply_table(board, board->chip.brightness, view);
}

/* The brightness is kept as register AAh shows it; 01h shows its inverse. */
static int max8709_read(const struct sim_board *board, uint8_t command)
{
    const struct sim_chip *chip = &board->chip;
    const int status = !chip->lamp_fault << 1 | !chip->overcurrent;

    switch (command) {
    case 0x01:
        return (0xff - chip->brightness) >> 3;
    case 0x02:
        return status << 6 | 0x38 | chip->control;
    case 0xaa:
        return chip->brightness | status;
    case 0xfe:
        return 0x4d;
    case 0x03:
    case 0xff:
        return 0x0d;
    default:
        return 0;
    }
}

static int max8709_write(struct sim_board *board, uint8_t command, uint8_t value)
{
    if (command == 0x02)
        board->chip.control = value & 0x07;
    if (command != 0x01 && command != 0xaa)
        return CAUSE_WRITE;
    board->chip.brightness = (uint8_t)((command == 0x01 ? ~value << 3 : value) & 0xf8);
    return CAUSE_CODE_WRITE;
}

static bool max8709_runs(const struct sim_chip *chip, bool pin)
{
    /* Bit 2 shuts it down; bit 1 does so while SUS is high, and bit 0 while it is low. */
    return !(chip->control & (pin ? 0x06 : 0x05));
}

static void max8709_output(const struct sim_board *board, struct view *view)
{
    view->duty_min = view->duty_max = top_bits_share(board, 5);
    apply_table(board, board->chip.brightness, view);
}

static int max8759_read(const struct sim_board *board, uint8_t command)
{
    const struct sim_chip *chip = &board->chip;

    if (command == 0x02)
        return (chip->lamp_fault || chip->overcurrent) | chip->overcurrent << 2 |
               sim_board_lamp_lit(board) << 3;
    return command == 0x00 ? chip->brightness : command == 0x01 ? chip->control : 0;
}

static int max8759_write(struct sim_board *board, uint8_t command, uint8_t value)
{
    struct sim_chip *chip = &board->chip;

    if (command == 0x00)
        chip->brightness = value;
    if (command == 0x01) {
        chip->control = value;
        if (!(value & 0x01))
            chip->lamp_fault = chip->overcurrent = false;
    }
    return command == 0x00 ? CAUSE_CODE_WRITE : CAUSE_WRITE;
}

static bool max8759_runs(const struct sim_chip *chip, bool pin)
{
    return pin && (chip->control & 0x01);
}

static void max8759_output(const struct sim_board *board, struct view *view)
{
    view->duty_min = view->duty_max = board->chip.brightness / 255.0;
    apply_table(board, board->chip.brightness, view);
    /* In any other mode its PWM pin scales the duty, and that pin's signal is unknown. */
    if ((board->chip.control & 0x0e) != 0x04)
        view->duty_min = 0;
}

static void pwm_output(const struct sim_board *board, struct view *view)
{
    const struct settings *settings = &board->config->settings;
    const struct pwm_state *pwm = &board->chip.pwm;

    if (!pwm->enabled) {
        view->duty_min = 0;
        view->duty_max = 1;
        return;
    }
    const int64_t high_ns = pwm->inversed ? pwm->period_ns - pwm->duty_ns : pwm->duty_ns;
    const double high = (double)high_ns / (double)pwm->period_ns;
    const double share = is_inverted(board) ? 1 - high : high;

    if (settings->inverter.dimming == DIMMING_DUTY) {
        view->duty_min = view->duty_max = share;
        apply_table(board, (double)high_ns * 1000 / (double)pwm->period_ns, view);
        return;
    }
    view->duty_min = view->duty_max = 1;
    view->burst_min_ma =
        share * view->burst_min_ma + (1 - share) * (double)settings->zero_ua.min / 1e3;
    view->burst_max_ma =
        share * view->burst_max_ma + (1 - share) * (double)settings->zero_ua.max / 1e3;
}

static const struct chip_model models[] = {
    /* No power-on value is published for the byte card, so it gets the worst for the V2's. */
    {"smbus-byte", {.brightness = 0xff}, SECOND, byte_read, byte_write, NULL, true, byte_output},
    {"max8709",
     {.brightness = 0x40, .control = 0x01},
     1220 * MSEC,
     max8709_read,
     max8709_write,
     max8709_runs,
     true,
     max8709_output},
    {"max8759",
     {.brightness = 0xff},
     SECOND,
     max8759_read,
     max8759_write,
     max8759_runs,
     false,
     max8759_output},
    {"pwm", {0}, SECOND, NULL, NULL, NULL, true, pwm_output},
};

const struct chip_model *chip_model_find(const char *name)
{
    for (size_t i = 0; i < ARRAY_SIZE(models); i++)
        if (text_equal(models[i].name, name))
            return &models[i];
    return NULL;
}
