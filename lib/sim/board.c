/* The board's physics: its supply, its lamp, and the faults that can be injected. */
#include "sim/board.h"

#include "sim/models.h"

#include <sys/eventfd.h>

#define STRIKE_US (600 * MSEC)
#define WORN_LAMP_LASTS_US (2 * SECOND)
#define ROOM_MC 25000
#define OVERHEATED_MC 60000
#define OUTPUT_BITS (BIT(LINE_VDD) | BIT(LINE_VIDEO) | BIT(LINE_LAMP))

const char *const sim_event_names[] = {
    "none",
    "open-lamp",
    "lamp-out",
    "overcurrent",
    "vdd-loss",
    "bus-error",
    "overheat",
    "inverter-reset",
    "sensor-failure",
    "stuck-bus",
    "slow-bus",
    "no-device",
    "brown-out",
    "stuck-lines",
    "ignored-writes",
    "bus-error-when-lit",
    "reset-at-strike",
    "low-current",
    NULL,
};

static bool is_wired(const struct sim_board *board, enum line line)
{
    return line_is_wired(&board->config->settings.wiring.lines[line]);
}

uint64_t sim_board_now(const struct sim_board *board)
{
    return board->ports.clock->now_us(board->ports.clock);
}

bool sim_board_has(const struct sim_board *board, enum sim_event event)
{
    return board->events & BIT(event);
}

static struct view view_with(const struct sim_board *board, const struct settings *card)
{
    const struct range rated_ua = card->rated_ua;
    const bool pin = !is_wired(board, LINE_LAMP) || board->level[LINE_LAMP];
    struct view view = {
        .vdd = !is_wired(board, LINE_VDD) || board->level[LINE_VDD],
        .lamp = board->model->runs ? board->model->runs(&board->chip, card, pin) : pin,
        .burst_min_ma = (double)rated_ua.min / 1e3,
        .burst_max_ma = (double)rated_ua.max / 1e3,
    };

    /* No software can react to a loss that no line reports, so the judge is not shown it. */
    view.supply = view.vdd && !(sim_board_has(board, SIM_VDD_LOSS) && is_wired(board, LINE_SENSE));
    view.video = is_wired(board, LINE_VIDEO) ? board->level[LINE_VIDEO] : view.supply;
    board->model->output(&board->chip, card, &view);
    return view;
}

struct view sim_board_view(const struct sim_board *board)
{
    if (!board->card_is_opposite)
        return view_with(board, &board->config->settings);

    struct settings card = board->config->settings;
    card.inverter.polarity = is_inverted(&card) ? POLARITY_NORMAL : POLARITY_INVERTED;
    return view_with(board, &card);
}

double sim_board_mean_ma(const struct sim_board *board)
{
    const struct view view = sim_board_view(board);

    if (!view.lamp || sim_board_now(board) >= board->out_at_us)
        return 0;
    return (view.duty_min + view.duty_max) * (view.burst_min_ma + view.burst_max_ma) / 4;
}

bool sim_board_lamp_lit(const struct sim_board *board)
{
    const uint64_t now_us = sim_board_now(board);

    return board->enabled_since_us != NEVER && now_us >= board->enabled_since_us + STRIKE_US &&
           now_us < board->out_at_us && !board->chip.overcurrent;
}

static void update_lamp(struct sim_board *board, bool enabled, uint64_t now_us)
{
    struct sim_chip *chip = &board->chip;

    if (!enabled) {
        board->enabled_since_us = board->out_at_us = NEVER;
        if (board->model->pin_clears_latches && !board->level[LINE_LAMP])
            chip->lamp_fault = chip->overcurrent = false;
        chip->latches_read = false;
        return;
    }
    if (board->enabled_since_us == NEVER) {
        board->enabled_since_us = now_us;
        board->has_reset = false;
        board->strikes++;
    }
    if (sim_board_has(board, SIM_OPEN_LAMP) || chip->lamp_fault)
        board->out_at_us = MIN(board->out_at_us, now_us);
    if (sim_board_has(board, SIM_LAMP_OUT))
        board->out_at_us = MIN(board->out_at_us, MAX(now_us, board->enabled_since_us + STRIKE_US +
                                                                 WORN_LAMP_LASTS_US));
    if (board->out_at_us != NEVER && now_us >= board->out_at_us + board->model->fault_delay_us)
        chip->lamp_fault = true;
    if (sim_board_has(board, SIM_OVERCURRENT))
        chip->overcurrent = true;
}

static void observe(struct sim_board *board, enum cause cause)
{
    const uint64_t now_us = sim_board_now(board);
    const struct view view = sim_board_view(board);

    board->own_strikes += cause == CAUSE_EXTERNAL && view.lamp && board->enabled_since_us == NEVER;
    update_lamp(board, view.lamp, now_us);
    judge_observe(&board->judge, view, cause, now_us);
    /* With its line gone, VDD cannot follow video, just as after a failed write. */
    if ((board->dead & BIT(LINE_VDD)) && !view.video)
        judge_observe(&board->judge, view, CAUSE_FAILURE, now_us);
}

void sim_board_update(struct sim_board *board, enum cause cause)
{
    observe(board, cause);
    if (sim_board_has(board, SIM_RESET_AT_STRIKE) && !board->has_reset &&
        sim_board_lamp_lit(board)) {
        board->has_reset = true;
        board->chip = board->model->power_on;
        observe(board, CAUSE_EXTERNAL);
    }
}

/* Makes the GPIO chip and its driver agree with the levels of these lines. */
static void load_gpio(struct sim_board *board, uint32_t lines)
{
    struct sim_gpio *gpio = &board->gpio;
    uint32_t high = 0;

    for (enum line line = 0; line < LINE_COUNT; line++)
        high |= board->level[line] ? BIT(line) & lines : 0;
    const uint32_t driven = gpio->model == GPIO_PI5 ? high : lines;
    const uint32_t loaded[REGISTER_COUNT] = {[REGISTER_VALUE] = high, [REGISTER_OUTPUT] = driven};

    for (size_t i = 0; i < REGISTER_COUNT; i++) {
        gpio->chip[i] = (uint8_t)((gpio->chip[i] & ~lines) | loaded[i]);
        gpio->cache[i] = (uint8_t)((gpio->cache[i] & ~lines) | loaded[i]);
    }
    gpio->receiver_off = (uint8_t)((gpio->receiver_off & ~lines) | (lines & ~driven));
}

/* Every line becomes an input. The values are the worst that a reset could leave. */
static void brown_out(struct sim_board *board)
{
    board->dipped |= is_wired(board, LINE_VDD) && sim_board_view(board).supply;
    board->gpio.chip[REGISTER_VALUE] = OUTPUT_BITS;
    board->gpio.chip[REGISTER_OUTPUT] = 0;
    for (enum line line = 0; line < LINE_COUNT; line++)
        board->level[line] = false;
    judge_lines_fell(&board->judge, sim_board_view(board), sim_board_now(board));
}

void sim_board_begin(struct sim_board *board)
{
    const struct view view = sim_board_view(board);

    load_gpio(board, OUTPUT_BITS);
    board->enabled_since_us = view.lamp ? 0 : NEVER;
    board->out_at_us = NEVER;
    judge_init(&board->judge, board->config, view, sim_board_now(board));
}

int sim_board_init(struct sim_board *board, const struct display_config *config,
                   struct clock *clock, enum sim_edges edges)
{
    *board = (struct sim_board){
        .ports.clock = clock,
        .config = config,
        .model = chip_model_find(config->settings.inverter.kind->name),
        .edges = edges,
        .temperature_mc = ROOM_MC,
    };
    if (!board->model)
        return -EOPNOTSUPP;
    board->chip = board->model->power_on;
    sim_board_begin(board);
    return 0;
}

void sim_board_reconfigure(struct sim_board *board, const struct display_config *config)
{
    sim_board_update(board, CAUSE_TIME);
    board->config = board->judge.config = config;
    judge_new_limits(&board->judge, sim_board_view(board), sim_board_now(board));
}

void sim_board_unplug(struct sim_board *board, uint32_t devices, bool keep_levels)
{
    const bool sensed = is_wired(board, LINE_SENSE) && !(devices & BIT(LINE_SENSE));

    sim_board_update(board, CAUSE_TIME);
    board->absent |= devices;
    board->dead |= devices;
    for (enum line line = 0; line < LINE_COUNT && !keep_levels; line++)
        board->level[line] &= !(devices & BIT(line));
    load_gpio(board, devices & OUTPUT_BITS);
    if ((devices & BIT(DEVICE_DIMMING)) && !keep_levels) {
        board->chip.pwm = (struct pwm_state){0};
        board->chip.code = board->cached_code = 0;
    }
    sim_board_update(board, CAUSE_EXTERNAL);
    sim_board_update(board, CAUSE_FAILURE);
    if ((devices & BIT(LINE_VDD)) && is_wired(board, LINE_VDD) && !(keep_levels && sensed))
        judge_vdd_line_lost(&board->judge);
}

void sim_board_inject(struct sim_board *board, enum sim_event event)
{
    const uint64_t now_us = sim_board_now(board);

    sim_board_update(board, CAUSE_TIME);
    board->dipped |= event == SIM_VDD_LOSS && sim_board_view(board).supply;
    if (event == SIM_LAMP_OUT && sim_board_lamp_lit(board))
        board->out_at_us = now_us;
    if (event == SIM_OVERHEAT)
        board->temperature_mc = OVERHEATED_MC;

    if (event == SIM_NONE) {
        board->events = board->absent = 0;
        board->temperature_mc = ROOM_MC;
        /* A lamp that is out stays out until it is struck again. */
        if (board->out_at_us > now_us)
            board->out_at_us = NEVER;
    } else if (event == SIM_INVERTER_RESET) {
        board->chip = board->model->power_on;
    } else if (event == SIM_BROWN_OUT) {
        brown_out(board);
    } else if (event == SIM_NO_DEVICE) {
        sim_board_unplug(board, BIT(DEVICE_OTHERS) - 1, false);
    } else {
        board->events |= BIT(event);
    }
    sim_board_update(board, CAUSE_EXTERNAL);

    for (enum line line = 0; line < LINE_COUNT && board->edges == EDGES_EVENTFD; line++)
        if (line_is_input(line) && board->lines[line].board)
            eventfd_write(board->lines[line].port.event_fd, 1);
}
