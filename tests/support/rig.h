/* The real controller and drivers on the simulated board, in virtual time. */
#pragma once

#include "control/scheduler.h"
#include "sim/ports.h"
#include "support/boards.h"

struct virtual_clock {
    struct clock port;
    uint64_t now_us;
    uint64_t read_at_us;
    uint32_t reads; /* since then */
};
void virtual_clock_init(struct virtual_clock *clock);

/* Opens every device as the daemon does, with its wait of T6 between two claims. */
static inline int open_devices(struct hardware *hardware, struct sim_board *board,
                               const struct display_config *config)
{
    const struct wiring *wiring = &config->settings.wiring;
    int r = hardware_find(hardware, sim_ports(board), wiring, NULL);

    judge_adopt_stray(&board->judge);
    while (r >= 0 && (r = hardware_claim(hardware, sim_ports(board), wiring,
                                         (uint64_t)config->timing.t3_us.min, NULL)) == -EAGAIN) {
        hardware->clock->sleep(hardware->clock, (uint64_t)config->timing.t6_us);
        r = 0;
    }
    return r;
}

/* Closes the devices that have gone and opens them again, as the daemon does. */
static inline void reopen_devices(struct controller *controller, struct hardware *hardware,
                                  struct sim_board *board)
{
    controller_check_devices(controller);
    hardware_close_some(hardware, controller->monitor.gone);
    board->absent = 0;
    open_devices(hardware, board, controller->config);
    controller_start(controller);
}

struct rig {
    struct display_config *config;
    struct sim_board board;
    struct hardware hardware;
    struct controller controller;
    struct trace trace;

    uint64_t sensor_delay_us; /* how long a reading takes, off the loop; NEVER if it hangs */
    struct sample samples[SENSOR_COUNT];
    bool reading[SENSOR_COUNT];
};

/* One test's displays share these. */
extern struct virtual_clock rig_clock;
extern struct scheduler rig_scheduler;

/* A board with nothing running. It is freed, and its judge's verdict checked, as the test ends. */
struct rig *rig_new(struct board_kind kind, const char *more_config);
/* Starts the controller on the board as it is now. */
void rig_start(struct rig *rig, struct initial_state initial);
/* A started board, once it is on. */
struct rig *rig_lit(struct board_kind kind, const char *more_config);
/* Gives the running controller another config for the same wiring. */
void rig_reload(struct rig *rig, struct board_kind kind, const char *more_config);
/* Stops the controller as a crash would, leaving the outputs as they are. */
void rig_crash(struct rig *rig);

/* These run every display, and fail the test if a judge objects. */
void rig_run(uint64_t duration_us);
/* Returns how long it took. It fails if that is over a minute. */
uint64_t rig_await(struct rig *rig, enum state state);
/* Puts a code into the card as another program would, through its kernel driver if it has one. */
void rig_put_code(struct rig *rig, uint32_t code);
void rig_inject(struct rig *rig, enum sim_event event);
/* Returns the devices that sim_board_unplug() took, and starts the controller again. */
void rig_replug(struct rig *rig);

bool rig_has_pin(const struct rig *rig);
enum state rig_state(const struct rig *rig);
const char *rig_fault(const struct rig *rig);
/* The changes of the rails since the last call, as "vdd+@410 video+@420", in ms from that call. */
const char *rig_edges(struct rig *rig);

#define BEGIN_LIT ((struct initial_state){.request = TARGET_LIT, .level = -1})
#define BEGIN_OFF ((struct initial_state){.request = TARGET_OFF, .level = -1})
#define BOARD(panel, card, rails) ((struct board_kind){panel, card, rails})
