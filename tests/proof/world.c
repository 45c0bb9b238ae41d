#include "proof/world.h"

#include "control/poll.h"
#include "control/safe_off.h"
#include "control/step.h"

/* A timer that only a move can end. */
#define PENDING_US (1000 * HOUR)
#define LONG_US (20 * SECOND)

struct world world;
static const char *broken;
static bool snapshot_ready;

static struct sim_board *const board = &world.board;
static struct controller *const controller = &world.controller;
static struct sequencer *const sequencer = &world.controller.sequencer;
static struct supervisor *const supervisor = &world.controller.supervisor;
static struct recovery *const recovery = &world.controller.supervisor.recovery;
static struct monitor *const monitor = &world.controller.monitor;

static void start(const struct display_config *config, enum fault latched)
{
    open_devices(&world.hardware, board, config);
    controller_init(controller, config, &world.hardware, NULL,
                    &(struct initial_state){.request = TARGET_LIT, .latched = latched});
    controller_start(controller);
}

/* Leaves the lamp's switch in the card on or off, if there is one. */
static void leave_switch(const struct display_config *config, bool on)
{
    const struct inverter_settings *card = &config->settings.inverter;
    struct sim_chip *chip = &board->chip;

    if (card->kind->lights_at_reset) {
        chip->control = on ? 0x00 : 0x60;
    } else if (card->kind->has_switch) {
        chip->control = on;
    } else if (card->off.given && on) {
        chip->brightness = chip->code = 120;
        chip->pwm = (struct pwm_state){.period_ns = 100000, .duty_ns = 12000, .enabled = true};
    }
}

void world_begin(const struct display_config *config, enum gpio_model model, unsigned int found)
{
    memset(&world, 0, sizeof(world));
    broken = NULL;
    snapshot_ready = false;
    virtual_clock_init(&world.clock);
    sim_board_init(board, config, &world.clock.port, EDGES_VIRTUAL);
    for (enum line line = LINE_VDD; line <= LINE_LAMP; line++)
        board->level[line] =
            (found & BIT(line)) && line_is_wired(&config->settings.wiring.lines[line]);
    leave_switch(config, found & BIT(3));
    /* How soon a fault is noticed is a matter of real time. The walk checks that it is. */
    board->judge.slack_us = PENDING_US;
    board->gpio.model = model;
    sim_board_begin(board);
    start(config, FAULT_NONE);
}

/* Arranges the board so that a poll sees this. */
static void show(enum reading reading)
{
    const uint64_t now_us = world.clock.now_us;
    const struct supervision *rules = supervisor->rules;
    const bool dark = reading == READ_STRIKING || reading == READ_DARK;

    board->enabled_since_us = board->judge.last.lamp || board->judge.stray ? 0 : NEVER;
    board->out_at_us = dark ? now_us : NEVER;
    board->chip.lamp_fault = reading == READ_DARK;
    board->chip.overcurrent = reading == READ_OVERCURRENT;
    /* Each poll's reading stands alone, so nothing is left of the one before. */
    board->chip.latches_read = controller->inverter.saw_overcurrent = false;
    board->temperature_mc = reading == READ_HEAT ? 60000 : 25000;
    supervisor->phase_since_us = now_us - (reading == READ_STRIKING       ? 0
                                           : reading == READ_LIT_FOR_LONG ? (int64_t)REFILL_US
                                                                          : rules->strike_us);
}

/* Each poll of the walk takes its own samples, so only the temperature fault outlasts a move. */
static void forget_sensors(void)
{
    supervisor->thermal = (struct thermal){supervisor->thermal.out_of_range, LEVEL_MAX};
    monitor->current = (struct current){.low_from_us = NEVER};
    for (enum sensor_kind kind = 0; kind < SENSOR_COUNT; kind++) {
        monitor->sensors[kind] = (struct sensor_state){.answered = true};
        monitor->source_error[kind] = 0;
    }
}

static void take_samples(void)
{
    if (sequencer_in_window(sequencer) ||
        !poll_is_wanted(monitor, controller_decide(controller).target))
        return;
    sensors_request(monitor);
    for (enum sensor_kind kind = 0; kind < SENSOR_COUNT; kind++)
        while (controller_take_sensor_request(controller, kind)) {
            controller_deliver_sample(controller, kind, sim_sample(board, kind));
            monitor->sensors[kind].not_before_us = 0;
        }
}

/* The real timing logic decides, from how long ago the last touch was. */
static void set_idleness(enum request request)
{
    const struct idle_rules *rules = &controller->config->settings.idle;
    const uint64_t now_us = world.clock.now_us;
    const int64_t ago_us = request == REQUEST_IDLE_DIM   ? rules->dim_us
                           : request == REQUEST_IDLE_OFF ? rules->off_us
                                                         : 0;

    controller->idle = (struct idle){.active_us = now_us - (uint64_t)ago_us, .watched = true};
    controller_follow_idle(controller, now_us);
    controller->dim.ceiling = (struct fade){.target = controller->dim.ceiling.target};
}

static void set_inputs(struct move move)
{
    const uint64_t later_us = world.clock.now_us + PENDING_US;
    const uint8_t used = move.last_attempt ? ATTEMPTS - 1 : 0;

    wanted_request(&controller->wanted, MIN(move.request, TARGET_LIT));
    wanted_override(&controller->wanted, OVERRIDE_SLEEP, move.request == REQUEST_SLEEP);
    forget_sensors();
    set_idleness(move.request);
    if (move.request >= REQUEST_DIM && move.request != REQUEST_SLEEP)
        controller_set_level(controller, move.request == REQUEST_DIM ? 0 : LEVEL_MAX, 0);
    show(move.reading);

    for (enum output output = 0; output < OUTPUT_COUNT; output++) {
        struct retry *retry = &sequencer->retry[output];

        *retry = (struct retry){retry->failures ? MAX(used, 1) : 0, ATTEMPTS,
                                move.waiting & BIT(output) ? later_us : 0};
    }
    for (enum output output = 0; output_is_line(output); output++) {
        monitor->lines[output].has_been_on = true;
        monitor->lines[output].off_tries = 0;
    }
    supervisor->poll = (struct retry){used, ATTEMPTS, move.action == ACT_POLL ? 0 : later_us};
    recovery->lamp = (struct retry){used, ATTEMPTS, recovery->lamp.at_us ? later_us : 0};
    recovery->supply = (struct retry){0, ATTEMPTS, recovery->supply.at_us ? later_us : 0};
    /* A budget that holds the lamp back does what a request for "lamp off" does. */
    recovery->full_at_us = recovery->empty_until_us = recovery->wait_until_us = recovery->asked = 0;
    monitor->written_us = world.clock.now_us;
    board->glitch = move.glitch;
    board->glitch_after = move.glitch_after;
}

bool world_in_judged_window(void)
{
    const struct judge *judge = &board->judge;

    return sequencer->has[OUTPUT_VDD] && sequencer->has[OUTPUT_VIDEO] && judge->last.vdd &&
           !judge->last.video && !judge->overran && !judge->dropped;
}

/* Whether VDD's line has dropped, and no poll has found that yet. */
static bool is_unseen_drop(void)
{
    return sequencer->has[OUTPUT_VDD] && sequencer->drive[OUTPUT_VDD] == DRIVE_ON &&
           !board->level[LINE_VDD] && !world.hardware.lines[LINE_SENSE] &&
           supervisor->poll.at_us > world.clock.now_us;
}

static bool step(void)
{
    const uint64_t bus_transfers = board->bus_transfers;
    const uint64_t strikes = board->strikes;
    const bool in_window = world_in_judged_window();
    const bool announced = sequencer_in_window(sequencer);
    const bool acted = controller_step(controller, ALLOW_ALL);
    const struct view view = board->judge.last;
    bool failing = false;

    if (in_window && (!announced || board->bus_transfers != bus_transfers))
        broken = "rule 5: bus work was not held back within T2 or T3";
    for (enum output output = 0; output < OUTPUT_COUNT; output++)
        failing |= sequencer->drive[output] == DRIVE_UNKNOWN;
    if (board->strikes > strikes && !recovery->full_at_us)
        broken = "rule 10: a strike did not come out of the budget";
    if (!acted && !failing && !is_unseen_drop() && !view.supply && (view.lamp || view.video))
        broken = "rules 3 and 5: the controller rests with the lamp or video on and no VDD";
    return acted;
}

static bool wait(void)
{
    const uint64_t now_us = world.clock.now_us;
    const struct step next =
        sequencer_next(sequencer, controller_decide(controller).target, now_us);
    uint64_t until_us =
        MIN(next.write ? NEVER : next.deadline_us, MAX(controller->monitor.sense_at_us, now_us));

    /* Another display's bus can make the loop late, except within a window. */
    if (world_in_judged_window() || sequencer_in_window(sequencer)) {
        if (step())
            return false;
        until_us = controller->due_us;
    }
    world.clock.now_us = MIN(until_us, now_us + LONG_US);
    sim_board_update(board, CAUSE_TIME);
    return world.clock.now_us > now_us;
}

static void restart(bool with_safe_off)
{
    const struct display_config *config = controller->config;
    static struct display_config snapshot;
    struct ports *ports = sim_ports(board);

    hardware_close(&world.hardware);
    judge_adopt_stray(&board->judge);
    sim_board_update(board, CAUSE_FAILURE);
    if (with_safe_off) {
        CLEANUP(report_deinit) struct report report = {0};

        if (!snapshot_ready) {
            snapshot_ready = true;
            snapshot = *config;
            snapshot.settings.t3_us = config->timing.t3_us.min;
            snapshot.settings.t6_us = config->timing.t6_us;
        }
        safe_off(&(struct config){1, {&snapshot}}, &ports, &report);
    }
    start(config, recovery->latched);
}

static bool unplug(struct move move)
{
    sim_board_unplug(board, move.devices, move.keep_levels);
    if (!hardware_gone(&world.hardware))
        return false;
    if (move.action == ACT_UNPLUG_AND_STEP)
        controller_step(controller, ALLOW_ALL);
    controller_check_devices(controller);
    hardware_close_some(&world.hardware, controller->monitor.gone);
    return true;
}

static bool act(struct move move)
{
    switch (move.action) {
    case ACT_UNPLUG_AND_STEP:
    case ACT_UNPLUG:
        return unplug(move);
    case ACT_REPLUG:
        /* Opening can block, so the daemon never does it within T2 or T3. */
        if (!board->absent || sequencer_in_window(sequencer))
            return false;
        reopen_devices(controller, &world.hardware, board);
        return true;
    case ACT_STEP:
        return step();
    case ACT_POLL:
        take_samples();
        return step();
    case ACT_WAIT:
        return wait();
    case ACT_END_PAUSE:
        recovery->lamp.at_us = recovery->supply.at_us = 0;
        return true;
    case ACT_TOGGLE_SUPPLY:
        if (!world.hardware.lines[LINE_SENSE])
            return false;
        sim_board_inject(board, sim_board_has(board, SIM_VDD_LOSS) ? SIM_NONE : SIM_VDD_LOSS);
        controller_line_changed(controller, LINE_SENSE);
        return true;
    case ACT_RESET_INVERTER:
        sim_board_inject(board, SIM_INVERTER_RESET);
        return true;
    case ACT_BROWN_OUT:
        sim_board_inject(board, SIM_BROWN_OUT);
        if (world.hardware.lines[LINE_SENSE] && board->dipped)
            controller_line_changed(controller, LINE_SENSE);
        return true;
    case ACT_CLEAR_FAULT:
        controller_clear_fault(controller);
        return true;
    default:
        restart(move.action == ACT_SAFE_OFF_AND_RESTART);
        return true;
    }
}

static void set_back(uint64_t *judge_since_us, uint64_t since_us, int64_t longest_us)
{
    if (world.clock.now_us - *judge_since_us < (uint64_t)longest_us)
        *judge_since_us = MAX(*judge_since_us, since_us);
}

/* Where the judge has timed more of a minimum than the sequencer has, it forgets the difference. */
static void tighten_judge(void)
{
    const struct timing *t = sequencer->timing;
    struct judge *judge = &board->judge;

    if (!judge->last.vdd)
        set_back(&judge->vdd_since_us, sequencer->vdd_changed_us, t->t4_us + t->t7_us);
    if (judge->last.video)
        set_back(&judge->video_since_us, sequencer->video_changed_us, t->t5_us);
    set_back(&judge->lamp_since_us, sequencer->lamp_off_us, t->t6_us);
}

static bool may_latch(struct move move)
{
    if (recovery->latched == FAULT_OVERCURRENT)
        return move.reading == READ_OVERCURRENT;
    /* A fault pin does not say why. */
    return (recovery->latched == FAULT_STRIKE_FAILURE || recovery->latched == FAULT_LAMP_OUT) &&
           move.last_attempt &&
           (move.reading == READ_DARK || move.reading == READ_STRIKING ||
            (move.reading == READ_OVERCURRENT && world.hardware.lines[LINE_FAULT]));
}

bool world_move(struct move move)
{
    const enum fault latched = recovery->latched;

    broken = NULL;
    set_inputs(move);
    const bool acted = act(move);

    /*
     * A due reading of VDD comes before all else and changes no output, so it is part of the move.
     */
    while (world.clock.now_us >= controller->monitor.sense_at_us)
        step();
    tighten_judge();
    if (!latched && recovery->latched && !may_latch(move))
        broken = "a fault latched that the design does not allow to";
    for (enum target target = TARGET_OFF; target <= TARGET_LIT; target++)
        if (target == controller->wanted.request && move.request != REQUEST_SLEEP &&
            move.request != REQUEST_IDLE_OFF &&
            controller_outcome(controller, target) == OUTCOME_FAILED &&
            supervisor_fault(supervisor) == FAULT_NONE && sequencer->supply)
            broken = "a request failed without a named fault";
    return acted;
}

const char *world_violation(void)
{
    return board->judge.violation ?: broken;
}
