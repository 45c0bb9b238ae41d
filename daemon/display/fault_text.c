#include "daemon/display/fault_text.h"

#include "base/text.h"
#include "config/identity.h"
#include "daemon/display/devices.h"

#include <math.h>

static const struct {
    const char *id;
    const char *cause;
    const char *remedy;
} faults[FAULT_COUNT] = {
    [FAULT_STRIKE_FAILURE] = {"e41b6a73f2c9480d96a5073cb1de8f43", "the lamp did not strike",
                              "check the lamp, its connector and the inverter's supply"},
    [FAULT_LAMP_OUT] = {"7c38d05e91ab4f62a4e7b29d60f1c854", "the lamp went out",
                        "a worn lamp or a weak supply does this"},
    [FAULT_OVERCURRENT] = {"93f5c2a8047e41b6bd19e86a5c30d765", "the lamp current is too high",
                           "look for a short or damaged insulation, with the power off"},
    [FAULT_VDD_LOST] = {"48ad17e6b35c4d90871f4c0be92a5376", "VDD is not good",
                        "check the panel's supply, its fuse and vdd_sense_gpio"},
    [FAULT_BUS_ERROR] = {"c6027f9b5e184a3daf64d1b83e75c987", "a transfer keeps failing",
                         "check the wiring and the inverter's supply"},
    [FAULT_TEMPERATURE] = {"1fe8b3405d7c49a2b05a96c7f24e1d98",
                           "the temperature is outside the panel's range",
                           "check the ventilation or the heating"},
    [FAULT_WRONG_INVERTER] = {"a05c49d8e6f3427b8c3e72f01b9d64a9",
                              "the device is not the configured inverter",
                              "correct 'inverter' and its keys in the config, and reload"},
    [FAULT_UNKNOWN_PANEL] = {"6b94e0f27a1d45c8926db8351ce0f7ba", "the panel is not identified",
                             NAME_A_PROFILE ", and reload"},
    [FAULT_NO_DEVICE] = {"0e5b7c92d1a64f38a7c4e90b5f26d813", "a device is missing or busy",
                         "check its cable and its driver"},
    [FAULT_STRIKE_LIMIT] = {"b3a8f6152e7d49c0864b1d5f9ce07a23",
                            "the lamp has been struck too often without a request",
                            "look in the log for what turned it off, or restarted the daemon"},
};

const char *fault_message_id(enum fault fault)
{
    return faults[fault].id;
}

static void add_transfer(struct fault_text *text, const struct controller *c)
{
    const struct monitor *monitor = &c->monitor;
    const struct wiring *wiring = &c->config->settings.wiring;

    if (monitor->io_line != LINE_COUNT)
        TEXT_ADD(text->cause, " (%s", line_key(monitor->io_line));
    else if (wiring->i2c_bus[0])
        TEXT_ADD(text->cause, " (address 0x%02x on %s", (unsigned int)wiring->i2c_address,
                 wiring->i2c_bus);
    else
        TEXT_ADD(text->cause, " (%s", wiring_inverter_name(wiring));
    TEXT_ADD(text->cause, ": %s)", io_error_text(monitor->io_error));

    if (monitor->io_line == LINE_COUNT)
        return;
    TEXT_SET(text->remedy, "check the line's wiring and its chip's supply");
    if (monitor->io_error == WRITE_NOT_TAKEN)
        TEXT_ADD(text->remedy, ". If a meter shows that the line does switch, see gpio_readback in "
                               "inverterd.conf(5)");
}

/* Either end of the range can put a worn lamp out, so the advice covers both. */
static void add_lamp_out(struct fault_text *text, const struct inverter_settings *card)
{
    const char *limit = card->dimming == DIMMING_AMPLITUDE ? "current" : "duty";

    if (inverter_can_dim(card))
        TEXT_ADD(text->remedy,
                 ". If it goes out only when bright, lower max_%s; if only when dim, raise min_%s. "
                 "Otherwise",
                 limit, limit);
    else
        TEXT_ADD(text->remedy, ";");
    TEXT_ADD(text->remedy, " check the supply, or replace the lamp");
}

/* Each line names a device, and gives its own remedy. */
static void add_devices(struct fault_text *text, const char *problems)
{
    text->remedy[0] = '\0';
    for (const char *line = problems; *line;) {
        const size_t length = strcspn(line, "\n");

        TEXT_ADD(text->remedy, "%s%.*s", line == problems ? "" : "; ", (int)length, line);
        line += length + (line[length] == '\n');
    }
}

static void read_cause_and_remedy(struct fault_text *text, enum fault fault,
                                  const struct controller *c, const struct devices *devices)
{
    const double temperature_mc = c->monitor.sensors[SENSOR_TEMPERATURE].value;

    TEXT_SET(text->cause, "%s", faults[fault].cause);
    TEXT_SET(text->remedy, "%s", faults[fault].remedy);
    if (fault == FAULT_TEMPERATURE && !isnan(temperature_mc))
        TEXT_ADD(text->cause, " (%.1f C)", temperature_mc / 1000);
    if (fault == FAULT_LAMP_OUT)
        add_lamp_out(text, &c->config->settings.inverter);
    if (fault == FAULT_BUS_ERROR)
        add_transfer(text, c);
    if (fault == FAULT_NO_DEVICE && devices->problems)
        add_devices(text, devices->problems);
    if (fault == FAULT_UNKNOWN_PANEL && c->supervisor.no_edid) {
        TEXT_ADD(text->cause, " (its EDID cannot be read)");
        TEXT_SET(text->remedy, "check the panel's cable, or %s", faults[fault].remedy);
    }
}

static void add_sentence(struct fault_text *text, const char *sentence)
{
    TEXT_ADD(text->recovery, "%s%s", *text->recovery ? ". " : "", sentence);
}

/* Why the lamp is, or may be, still on. NULL if it is dark, or on its way there. */
static const char *why_still_lit(enum fault fault, const struct controller *c)
{
    if (sequencer_is_dim_only(&c->sequencer))
        return "This wiring only dims, so the lamp cannot be turned off for this";
    if (supervisor_fault(&c->supervisor) == FAULT_NONE)
        return "The lamp is not turned off for this";
    if (sequencer_lamp_dark(&c->sequencer))
        return NULL;
    if (fault == FAULT_BUS_ERROR)
        return "Until that is mended the lamp cannot be turned off, so the panel stays powered";
    return sequencer_is_stuck(&c->sequencer)
               ? "An output cannot be written, so the lamp cannot be turned off"
               : NULL;
}

static void add_latch(struct fault_text *text, const struct supervisor *s, bool still_lit)
{
    add_sentence(text, still_lit ? "The fault stays" : "The display stays off");
    TEXT_ADD(text->recovery, " until %s%s'inverterctl clear-fault'",
             s->recovery.latched == FAULT_UNKNOWN_PANEL && s->no_device
                 ? "an EDID comes that suits the config, "
                 : "",
             fault_comes_from_config(s->recovery.latched) ? "a reload that corrects the config, or "
                                                          : "");
}

static bool is_lamp_fault(enum fault fault)
{
    return fault == FAULT_STRIKE_FAILURE || fault == FAULT_LAMP_OUT;
}

/* For a lamp that is dark and wanted, with no fault latched. */
static void add_return(struct fault_text *text, enum fault fault, const struct controller *c)
{
    const struct supervisor *s = &c->supervisor;
    /* With VDD still bad, the budget holds the lamp too, and the panel does not get this far. */
    const bool only_waits =
        supervisor_only_budget_holds(s) && c->sequencer.drive[OUTPUT_VIDEO] == DRIVE_ON;

    if (is_lamp_fault(fault))
        TEXT_SET(text->recovery,
                 "Trying again (attempt %d of %d); if the last fails, the fault latches",
                 s->recovery.lamp.failures + 1, ATTEMPTS);
    else if (only_waits && fault == FAULT_STRIKE_LIMIT)
        add_sentence(text, "The display recovers by itself");
    else if (only_waits)
        add_sentence(text, "That has passed, but may return once the lamp is lit");
    else if (fault == FAULT_UNKNOWN_PANEL)
        add_sentence(text, "The lamp comes on once the EDID can be read, if it suits the config");
    else if (fault == FAULT_NO_DEVICE)
        add_sentence(text, "The display starts when all its devices can be opened");
    else if (fault == FAULT_TEMPERATURE && c->monitor.source_error[SENSOR_TEMPERATURE] < 0)
        TEXT_SET(text->recovery,
                 "The sensor has since failed; the display goes on without it after %d minutes, or "
                 "at 'inverterctl clear-fault'",
                 (int)(THERMAL_TIMEOUT_US / MINUTE));
    else if (fault == FAULT_TEMPERATURE && c->config->unidentified)
        add_sentence(text, "The lamp comes on once the temperature is well inside that range, and "
                           "the EDID can be read");
    else if (fault == FAULT_TEMPERATURE)
        add_sentence(
            text, "The display recovers by itself once the temperature is well inside that range");
    else if (fault != FAULT_STRIKE_LIMIT)
        add_sentence(text, "The lamp comes back when that is mended");
}

static void add_budget_wait(struct fault_text *text, const struct supervisor *s)
{
    const uint64_t now_us = loop_now();
    const uint64_t wait_us = MAX(recovery_strike_at(&s->recovery), now_us) - now_us;
    /* Whole minutes also keep a long wait from signalling a change every second. */
    const bool is_long = wait_us > MINUTE;

    if (wait_us == 0)
        return;
    add_sentence(text, "To spare the lamp, its next strike without a request is in");
    TEXT_ADD(text->recovery, " %u %s%s", (unsigned int)howmany(wait_us, is_long ? MINUTE : SECOND),
             is_long ? "minutes" : "s",
             supervisor_only_budget_holds(s) ? "; 'inverterctl on' tries at once" : "");
}

static void read_recovery(struct fault_text *text, enum fault fault, const struct controller *c)
{
    const struct supervisor *s = &c->supervisor;
    const char *still_lit = why_still_lit(fault, c);

    if (still_lit)
        add_sentence(text, still_lit);
    if (s->recovery.latched != FAULT_NONE) {
        add_latch(text, s, still_lit);
    } else if (sequencer_is_dim_only(&c->sequencer)) {
        add_sentence(text, is_lamp_fault(fault) ? "The fault latches if it lasts"
                                                : "The fault ends when that is mended");
    } else if (!still_lit && !controller_wants_lamp(c)) {
        add_sentence(text, "The lamp is not asked for, so it stays off when the fault ends");
    } else if (!still_lit || (fault == FAULT_NO_DEVICE && controller_wants_lamp(c))) {
        add_return(text, fault, c);
        add_budget_wait(text, s);
    }
    if (still_lit && fault != FAULT_TEMPERATURE)
        add_sentence(text, "High voltage: disconnect the card's supply before you touch it");
}

void fault_text_read(struct fault_text *text, enum fault fault, const struct controller *controller,
                     const struct devices *devices)
{
    *text = (struct fault_text){0};
    if (fault == FAULT_NONE)
        return;
    read_cause_and_remedy(text, fault, controller, devices);
    read_recovery(text, fault, controller);
}
