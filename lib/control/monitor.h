/*
 * Takes a display's readings: its devices, the supply, the sensors, and the inverter's status and
 * read-back. It reports them to the sequencer and the supervisor, and keeps the latest for the
 * status.
 */
#pragma once

#include "config/display_config.h"
#include "core/trace.h"

/* Once its lamp is dark, a stuck bus rests this many times as long as it blocked the loop. */
#define STUCK_BACKOFF 3

/* The inputs that can fail, beyond the sensors of enum sensor_kind. */
enum { SOURCE_FAULT_LINE = SENSOR_COUNT, SOURCE_SENSE_LINE, SOURCE_COUNT };

/* What a monitor reads, and whom it reports to. All of these must outlive it. */
struct monitor_parts {
    const struct display_config *config;
    const struct hardware *hardware;
    struct trace *trace;
    struct sequencer *sequencer;
    struct supervisor *supervisor;
    struct inverter *inverter;
};

struct monitor {
    struct monitor_parts parts;
    uint32_t gone;        /* from hardware_gone(). These devices are not used, and may be closed */
    bool dipped;          /* the sense line has fallen since it was last read */
    uint64_t sense_at_us; /* when to read it next */

    double measured[SENSOR_COUNT]; /* millidegrees and microamps; NAN if not known */
    int source_error[SOURCE_COUNT];
    uint32_t corrections; /* times that the inverter was found changed, and put right */
    int io_error;         /* the latest failure of an output or of the bus */
    enum output io_output;
};

void monitor_init(struct monitor *monitor, struct monitor_parts parts);
void monitor_set_config(struct monitor *monitor, const struct display_config *config);
/* Every device is open, for the first time or again. */
void monitor_start(struct monitor *monitor, uint64_t now_us);
/* Looks for devices that have gone, without blocking. Returns whether all are still there. */
bool monitor_check_devices(struct monitor *monitor);

/* Has the sense line, if there is one, read at that time. */
void monitor_sense_at(struct monitor *monitor, uint64_t time_us);
/* An input line has edges waiting. This never blocks. */
void monitor_line_changed(struct monitor *monitor, enum line line);
void monitor_sense(struct monitor *monitor);

bool monitor_wants_polls(const struct monitor *monitor, enum target target);
/* `level` is what to write, if the inverter has to be set up again. */
void monitor_poll(struct monitor *monitor, uint16_t level);
/* Polls have stopped, so the sensors' values are no longer known. */
void monitor_forget_readings(struct monitor *monitor);
/* Makes a dark lamp's inverter obey its pin again, if the reading says that it does not. */
bool monitor_restore_pin(struct monitor *monitor, const struct inverter_reading *reading,
                         uint16_t level);

/* Takes note of a failed transfer. Returns whether `result` was a success. */
bool monitor_io(struct monitor *monitor, enum output output, int result);
/* Tells the supervisor and the trace whether the lamp is enabled. */
void monitor_lamp(struct monitor *monitor, uint64_t now_us);
/* Tells the trace the level of VDD or video. */
void monitor_rail(struct monitor *monitor, enum output output, uint64_t now_us);
