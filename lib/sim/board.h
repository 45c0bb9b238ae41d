/*
 * A simulated board, wired as a display's config says. It sits below the drivers, as a set of
 * ports: it models the lines, the chip's registers and the lamp, and has the judge watch them.
 * It holds no heap memory, so a test can save its state by copying it, and restore it by copying
 * back.
 */
#pragma once

#include "sim/chip.h"
#include "sim/eeprom.h"

/* Each lasts until SIM_NONE, unless it happens once. */
enum sim_event {
    SIM_NONE,
    SIM_OPEN_LAMP, /* the lamp never strikes */
    SIM_LAMP_OUT,  /* it goes out now, and two seconds after each later strike */
    SIM_OVERCURRENT,
    SIM_VDD_LOSS,
    SIM_BUS_ERROR, /* nothing acknowledges */
    SIM_OVERHEAT,
    SIM_INVERTER_RESET, /* once */
    SIM_SENSOR_FAILURE,
    SIM_STUCK_BUS,          /* each transfer times out after a second */
    SIM_SLOW_BUS,           /* each transfer takes as long as at 100 kHz */
    SIM_NO_DEVICE,          /* all but the bus is removed, and the lines fall to their pulls */
    SIM_BROWN_OUT,          /* once: the GPIO chip resets, and its driver does not notice */
    SIM_STUCK_LINES,        /* writes to the lines succeed, and do nothing */
    SIM_IGNORED_WRITES,     /* so do writes to the inverter */
    SIM_BUS_ERROR_WHEN_LIT, /* nothing acknowledges while the lamp is lit */
    SIM_RESET_AT_STRIKE,    /* the inverter resets each time that the lamp lights */
    SIM_LOW_CURRENT,        /* the card gives less than its rated current */
    SIM_EVENT_COUNT,
};

/* Ends with NULL. */
extern const char *const sim_event_names[];

/* How the next transfer fails. */
enum glitch {
    GLITCH_NONE,
    GLITCH_DROPPED,
    GLITCH_APPLIED,  /* it reports a failure, but takes effect */
    GLITCH_FALSE,    /* it reports success, but a write does nothing and a read is wrong */
    GLITCH_ALL_ONES, /* the same, with FFh or full scale for a read */
};

/* docs/safety.md describes these chips and their drivers. */
enum gpio_model { GPIO_PLAIN, GPIO_PCA953X, GPIO_MCP23017, GPIO_PI5, GPIO_ITE };
enum gpio_register { REGISTER_VALUE, REGISTER_OUTPUT, REGISTER_COUNT };

/* One chip has all the lines. Each byte has a bit for each line, which is set for active. */
struct sim_gpio {
    enum gpio_model model;
    uint8_t chip[REGISTER_COUNT];
    uint8_t cache[REGISTER_COUNT]; /* an expander's driver keeps these copies */
    uint8_t receiver_off;          /* such a pin reads low, whatever its level */
};

enum sim_edges {
    EDGES_NONE,    /* the input lines have to be polled */
    EDGES_VIRTUAL, /* a test tells the controller of each edge */
    EDGES_EVENTFD,
};

struct sim_board {
    struct ports ports; /* see sim_ports() */
    const struct display_config *config;
    const struct chip_model *model;
    enum sim_edges edges;

    /* A test may set these. After changing the first four, call sim_board_begin(). */
    struct sim_gpio gpio;
    bool level[LINE_COUNT];
    struct sim_chip chip;
    bool card_is_opposite; /* its polarity is not the config's */
    int64_t temperature_mc;
    enum glitch glitch;
    uint32_t glitch_after;     /* that many transfers pass first */
    uint32_t broken_lines;     /* a bit for each line whose writes all fail */
    uint32_t unreadable_lines; /* the same for reads */

    uint32_t events;
    uint32_t absent; /* the devices that cannot be opened, as in hardware_gone() */
    uint32_t dead;   /* those whose open handle is from before they were removed */
    bool dipped;
    bool has_reset;            /* at this strike, for SIM_RESET_AT_STRIKE */
    uint64_t enabled_since_us; /* NEVER while the lamp is not enabled */
    uint64_t out_at_us;        /* when the lamp goes or went out, or NEVER */
    struct judge judge;
    uint64_t transfers;
    uint64_t bus_transfers; /* those of them that can block */
    uint64_t were_writes;   /* a bit for each of the last 64 transfers, the latest lowest */
    uint64_t code_writes;
    uint64_t strikes;     /* times that the lamp has been enabled */
    uint64_t own_strikes; /* those of them that a reset of the inverter made */

    struct sim_line {
        struct gpio port;
        struct sim_board *board;
        enum line role;
    } lines[LINE_COUNT];
    struct smbus smbus;
    struct pwm pwm;
    struct code_file file;
    uint32_t cached_code;
    struct sim_eeprom eeprom;
};

/* Starts with everything off. -EOPNOTSUPP if there is no model of the config's inverter. */
int sim_board_init(struct sim_board *board, const struct display_config *config,
                   struct clock *clock, enum sim_edges edges);
/* Takes the present lines and registers as what firmware left, and starts the judge afresh. */
void sim_board_begin(struct sim_board *board);
void sim_board_reconfigure(struct sim_board *board, const struct display_config *config);
void sim_board_inject(struct sim_board *board, enum sim_event event);
/* Removes lines or the dimming output until SIM_NONE. An expander's may keep their levels. */
void sim_board_unplug(struct sim_board *board, uint32_t devices, bool keep_levels);
/* Brings the lamp and the judge up to date, after something has happened. */
void sim_board_update(struct sim_board *board, enum cause cause);

uint64_t sim_board_now(const struct sim_board *board);
bool sim_board_has(const struct sim_board *board, enum sim_event event);
struct view sim_board_view(const struct sim_board *board);
/* The mean lamp current, which light output follows. */
double sim_board_mean_ma(const struct sim_board *board);
bool sim_board_lamp_lit(const struct sim_board *board);
