/*
 * Visits every reachable state of each board, breadth first, so that a violation comes with the
 * shortest way to it. From each state it also checks that, once nothing more goes wrong, every
 * request ends in its state or in a latched fault.
 *
 * 'walk NUMBER' walks one board. 'walk --all' lists their numbers, and 'walk --quick' those for CI.
 */
#include "base/text.h"
#include "proof/world.h"

#include <stdlib.h>

#define SETTLING_MOVES_MAX 200
/* Longer than any move takes, and shorter than the clock has run at the start. */
#define IDLE_DIM_KEYS "idle_dim = 5 min\nidle_brightness = 0 %\n"
#define IDLE_OFF_KEY "idle_off = 10 min\n"

struct set {
    uint64_t *keys;
    size_t count, size;
};

struct node {
    uint32_t parent; /* its own index, for a start; then the move's `request` is what was found */
    struct move move;
    struct world *saved; /* until it has been expanded */
};

static const struct display_config *config;
static enum gpio_model model;
/* Keys of the states that have been reached, shown to settle, and crashed from. */
static struct set seen, settles, crashed;
static struct node *nodes;
static size_t node_count, node_room;
static uint64_t move_count;

static void *checked(void *memory)
{
    if (!memory)
        abort();
    return memory;
}

static bool set_insert(struct set *set, uint64_t key)
{
    size_t slot = key % set->size;

    while (set->keys[slot] && set->keys[slot] != key)
        slot = (slot + 1) % set->size;
    if (set->keys[slot])
        return false;
    set->keys[slot] = key;
    set->count++;
    return true;
}

/* Returns whether the key is new. */
static bool set_add(struct set *set, uint64_t key)
{
    if (set->count * 2 >= set->size) {
        struct set larger = {checked(calloc(set->size * 4 + 1021, sizeof(key))), 0,
                             set->size * 4 + 1021};

        for (size_t i = 0; i < set->size; i++)
            if (set->keys[i])
                set_insert(&larger, set->keys[i]);
        free(set->keys);
        *set = larger;
    }
    return set_insert(set, key);
}

static void replay_one(struct move move)
{
    world_move(move);
    const struct view view = world.board.judge.last;
    printf("  %8.3f s  vdd %d video %d lamp %d  after ", (double)world.clock.now_us / SECOND - 1000,
           view.vdd, view.video, view.lamp);
    move_print(move);
    putchar('\n');
}

static void fail(size_t index, const struct move *then, size_t count, const char *rule)
{
    size_t path[256], depth = 0;

    printf("VIOLATION: %s\nThe shortest trace:\n", rule);
    for (; nodes[index].parent != index && depth < ARRAY_SIZE(path); index = nodes[index].parent)
        path[depth++] = index;
    printf("  start, finding lines %#x\n", nodes[index].move.request);
    world_begin(config, model, nodes[index].move.request);
    while (depth > 0)
        replay_one(nodes[path[--depth]].move);
    for (size_t i = 0; i < count; i++)
        replay_one(then[i]);
    exit(EXIT_FAILURE);
}

static void keep_if_new(size_t parent, struct move move)
{
    if (!set_add(&seen, world_key()))
        return;
    if (node_count == node_room)
        nodes = checked(reallocarray(nodes, node_room = node_room * 2 + 1024, sizeof(*nodes)));
    nodes[node_count] = (struct node){parent, move, checked(malloc(sizeof(world)))};
    *nodes[node_count++].saved = world;
}

static bool try_move(size_t index, struct move move)
{
    world = *nodes[index].saved;
    const bool acted = world_move(move);

    move_count++;
    if (world_violation())
        fail(index, &move, 1, world_violation());
    if (acted)
        keep_if_new(index, move);
    return acted;
}

/* Whether anything has failed for which it matters how many attempts are left. */
static bool has_failures(void)
{
    const struct controller *controller = &world.controller;
    bool any =
        controller->supervisor.poll.failures || controller->supervisor.recovery.lamp.failures;

    for (enum output output = 0; output < OUTPUT_COUNT; output++)
        any |= controller->sequencer.retry[output].failures > 0;
    return any;
}

/* Whether the GPIO chip is as its driver and the daemon believe it to be. */
static bool chip_is_as_believed(const struct world *saved)
{
    const struct sim_gpio *gpio = &saved->board.gpio;

    for (enum output output = 0; output_is_line(output); output++)
        if (saved->controller.sequencer.has[output] &&
            !(saved->controller.monitor.lines[output].is_output &&
              (gpio->chip[REGISTER_OUTPUT] & BIT(output_line(output)))))
            return false;
    return gpio->model == GPIO_PLAIN || memcmp(gpio->chip, gpio->cache, sizeof(gpio->chip)) == 0;
}

/* Requests that lead to the same step need its failures tried only once. */
static bool is_new_step(size_t index, struct move move, uint64_t transfers)
{
    static uint64_t keys[64];
    static size_t count, of_index = SIZE_MAX;
    const uint64_t key = world_key() + (transfers << 16 | move.action << 8 | move.waiting);

    count = of_index == index ? count : 0;
    of_index = index;
    for (size_t i = 0; i < count; i++)
        if (keys[i] == key)
            return false;
    if (count < ARRAY_SIZE(keys))
        keys[count++] = key;
    return true;
}

/* Tries the move as it is, as the last attempt, and with each transfer failing in each way. */
static void try_with_failures(size_t index, struct move move)
{
    const struct world *before = nodes[index].saved;

    if (!try_move(index, move) || before->board.absent)
        return;
    const uint64_t transfers = world.board.transfers - before->board.transfers;
    /* A wrong read that confirms a wrong belief cannot be told from the truth. */
    const enum glitch last_glitch = chip_is_as_believed(before) ? GLITCH_FALSE : GLITCH_APPLIED;
    const uint64_t were_writes = world.board.were_writes;
    if (move.action == ACT_STEP && !is_new_step(index, move, transfers))
        return;

    move.last_attempt = true;
    if (has_failures())
        try_move(index, move);
    for (move.glitch_after = 0; move.glitch_after < transfers; move.glitch_after++) {
        const uint64_t age = transfers - 1 - move.glitch_after;
        const bool is_read = age < 64 && !(were_writes >> age & 1);

        for (move.glitch = GLITCH_DROPPED; move.glitch <= last_glitch; move.glitch++) {
            if (is_read && move.glitch == GLITCH_APPLIED)
                continue;
            move.last_attempt = false;
            try_move(index, move);
            move.last_attempt = true;
            if (has_failures())
                try_move(index, move);
        }
    }
}

/* Each output's chip alone, the inputs' chip, and all of them together. */
static void try_removals(size_t index)
{
    static const uint8_t removals[] = {
        BIT(LINE_VDD),       BIT(LINE_VIDEO),
        BIT(LINE_LAMP),      BIT(LINE_SENSE) | BIT(LINE_FAULT),
        BIT(DEVICE_DIMMING), BIT(DEVICE_OTHERS) - 1,
    };

    for (size_t i = 0; i < 2 * ARRAY_SIZE(removals); i++) {
        struct move move = {ACT_UNPLUG, .devices = removals[i / 2], .keep_levels = i % 2};

        if (!try_move(index, move))
            continue;
        move.action = ACT_UNPLUG_AND_STEP;
        for (move.request = REQUEST_OFF; move.request <= REQUEST_DIM; move.request++)
            try_move(index, move);
    }
}

/* docs/safety.md gives the reasons for these limits. */
static bool is_tried(enum action action, const struct world *saved, bool failed)
{
    if (action == ACT_BROWN_OUT)
        return chip_is_as_believed(saved) && !failed && !saved->controller.monitor.suspect;
    return action < ACT_RESTART || model == GPIO_PLAIN || chip_is_as_believed(saved);
}

static void expand(size_t index)
{
    const bool unplugged = nodes[index].saved->board.absent;
    const struct sequencer *sequencer = &nodes[index].saved->controller.sequencer;
    unsigned int failed = 0;

    for (enum output output = 0; output < OUTPUT_COUNT; output++)
        failed |= (sequencer->retry[output].failures > 0) << output;

    for (enum request request = 0; request < REQUEST_COUNT; request++) {
        /* These lead to the steps of other requests, whose failures have been tried. */
        if (request >= REQUEST_IDLE_DIM) {
            try_move(index, (struct move){ACT_STEP, request});
            continue;
        }
        /* Every subset of the failed writes may still be waiting for its retry. */
        for (unsigned int waiting = failed;; waiting = (waiting - 1) & failed) {
            try_with_failures(index, (struct move){ACT_STEP, request, .waiting = waiting});
            if (waiting == 0)
                break;
        }
        try_move(index, (struct move){ACT_WAIT, request, .waiting = failed});
        /* A poll does the same for every request that is not off, and for every one that is. */
        for (enum reading reading = 0;
             reading < READ_COUNT && (request == REQUEST_OFF || request == REQUEST_DIM);
             reading++) {
            const struct move poll = {ACT_POLL, request, reading, failed};

            if (reading == READ_LIT || reading == READ_HEAT)
                try_with_failures(index, poll);
            else if (try_move(index, poll))
                try_move(index,
                         (struct move){ACT_POLL, request, reading, failed, .last_attempt = true});
        }
    }
    /* Removals on top of other faults would multiply the states by twenty. */
    if (!unplugged && !failed && chip_is_as_believed(nodes[index].saved) &&
        !nodes[index].saved->controller.monitor.suspect &&
        supervisor_fault(&nodes[index].saved->controller.supervisor) == FAULT_NONE)
        try_removals(index);

    world = *nodes[index].saved;
    const enum action end = unplugged                              ? ACT_TOGGLE_SUPPLY
                            : set_add(&crashed, world_board_key()) ? ACT_COUNT
                                                                   : ACT_RESTART;
    for (enum action action = ACT_REPLUG; action < end; action++)
        if (is_tried(action, nodes[index].saved, failed))
            try_with_failures(index, (struct move){action, REQUEST_OFF});
}

/* Whether the board itself, and not just the controller, is as requested or as a latch leaves it.
 */
static bool has_settled(enum request request)
{
    const struct controller *controller = &world.controller;
    const struct judge *judge = &world.board.judge;
    const bool latched = controller->supervisor.recovery.latched != FAULT_NONE;
    const enum target target = latched                       ? TARGET_OFF
                               : request == REQUEST_IDLE_OFF ? TARGET_BLANK
                                                             : (enum target)request;
    const bool *level = world.board.level;

    if (config->settings.inverter.dim_only)
        return controller_state(controller) == STATE_ON && !judge->disturbed &&
               supervisor_fault(&controller->supervisor) == FAULT_NONE &&
               controller_level_settled(controller);
    if (controller_outcome(controller, target) != OUTCOME_REACHED ||
        judge->last.lamp != (target == TARGET_LIT) || judge->stray)
        return false;
    if (target == TARGET_OFF)
        return !level[LINE_VDD] && !level[LINE_VIDEO] &&
               (!latched || controller_state(controller) == STATE_FAULT);
    return judge->last.video && supervisor_fault(&controller->supervisor) == FAULT_NONE &&
           (target == TARGET_BLANK || !judge->disturbed);
}

/* The moves from the node whose settling is being checked. */
static struct move settling[4 * SETTLING_MOVES_MAX];
static size_t settling_count;

static bool settle_by(enum action action, enum request request)
{
    const struct move move = settling[settling_count] = (struct move){action, request};
    const bool acted = world_move(move);

    settling_count += acted || world_violation();
    return acted || world_violation();
}

static void make_progress(enum request request)
{
    if (settle_by(ACT_REPLUG, request))
        return;
    if (sim_board_has(&world.board, SIM_VDD_LOSS) && !world.board.absent) {
        settle_by(ACT_TOGGLE_SUPPLY, request);
    } else if (recovery_deadline(&world.controller.supervisor.recovery) < NEVER) {
        settle_by(ACT_END_PAUSE, request);
    } else if (!settle_by(ACT_STEP, request)) {
        settle_by(ACT_POLL, request);
        if (!world_violation() && !settle_by(ACT_STEP, request))
            settle_by(ACT_WAIT, request);
    }
}

static void check_settles(size_t index, enum request request)
{
    uint64_t path[SETTLING_MOVES_MAX];
    size_t length = 0;

    settling_count = 0;
    world = *nodes[index].saved;
    do {
        /* The key leaves out which level is set, and a change of that is progress here. */
        const struct inverter *inverter = &world.controller.inverter;
        const bool is_dim = inverter->code == inverter_code_for(inverter, 0);
        const uint64_t key = (world_key() + 2 * (uint64_t)request + is_dim) ?: 1;
        bool looped = length == SETTLING_MOVES_MAX;

        for (size_t i = 0; i < length; i++)
            looped |= path[i] == key;
        if (looped || world_violation())
            fail(index, settling, settling_count,
                 world_violation()
                     ?: request == REQUEST_OFF ? "from here, off is never reached"
                    : request == REQUEST_DIM   ? "from here, on is never reached"
                                               : "from here, blanked is never reached");
        /* An earlier run came through here, and ended well. */
        if (!set_add(&settles, key))
            return;
        path[length++] = key;
        make_progress(request);
    } while (world_violation() || !has_settled(request));
}

static void walk_board(int number)
{
    const struct board_kind kind = board_numbered(number);
    const char *idle = kind.card == CARD_ON_OFF     ? IDLE_OFF_KEY
                       : kind.card == CARD_DIM_ONLY ? IDLE_DIM_KEYS
                                                    : IDLE_DIM_KEYS IDLE_OFF_KEY;
    struct display_config *owned = board_config(board_section(kind, "lcd", idle).text);

    config = owned;
    model = (enum gpio_model)((kind.panel < LQ104 && kind.card < CARD_PWM_FILTERED
                                   ? kind.panel
                                   : kind.card + kind.rails) %
                              (GPIO_MCP23017 + 1));
    for (unsigned int found = 0; found < FOUND_COUNT; found++) {
        world_begin(config, model, found);
        keep_if_new(node_count, (struct move){.request = found});
    }
    printf("board %3d: %-15s card %d (%s), rails %d: ", number, config->panel.id, kind.card,
           config->settings.inverter.kind->name, kind.rails);
    for (size_t index = 0; index < node_count; index++) {
        expand(index);
        for (enum request request = REQUEST_OFF; request <= REQUEST_DIM; request++)
            check_settles(index, request);
        check_settles(index, REQUEST_IDLE_OFF);
        free(nodes[index].saved);
    }
    printf("%zu states, %ju moves\n", node_count, (uintmax_t)move_count);
    free(owned);
}

/* A few boards that differ in card, wiring, panel and GPIO chip, and are small enough for CI. */
static bool is_quick(struct board_kind kind)
{
    static const struct board_kind quick[] = {
        {XG09_V5, CARD_MAX8709, RAILS_FULL},     {EW03_VB, CARD_BYTE, RAILS_PLAIN},
        {XG09_V4, CARD_PWM, RAILS_NO_VIDEO},     {LQ057, CARD_PWM_NO_PIN, RAILS_SENSED},
        {LQ104, CARD_DS3882_NO_PIN, RAILS_NONE}, {EW03_VB, CARD_DIM_ONLY, RAILS_NONE},
    };

    for (size_t i = 0; i < ARRAY_SIZE(quick); i++)
        if (kind.panel == quick[i].panel && kind.card == quick[i].card &&
            kind.rails == quick[i].rails)
            return true;
    return false;
}

int main(int argc, char **argv)
{
    const char *argument = argc == 2 ? argv[1] : "";
    const long number = text_is_number(argument) ? strtol(argument, NULL, 10) : -1;

    if (number >= 0 && number < board_count()) {
        walk_board((int)number);
    } else if (text_equal(argument, "--all") || text_equal(argument, "--quick")) {
        for (int each = 0; each < board_count(); each++)
            if (text_equal(argument, "--all") || is_quick(board_numbered(each)))
                printf("%d\n", each);
    } else {
        fprintf(stderr, "walk: give a board from 0 to %d, --all or --quick\n", board_count() - 1);
        return EXIT_USAGE;
    }
    return EXIT_SUCCESS;
}
