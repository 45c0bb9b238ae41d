#include "daemon/display/messages.h"

#include "daemon/display/display.h"

#include <math.h>

#define ID_RECOVERED "5d0c7b0e8a6f4c1fa3b1d9e47c2a6f10"
#define ID_CORRECTED "b7e2941c63d54a8e9f07c5a1d8e34b21"
#define ID_LAMP_LIFE "f92c60b4a7e84d139b58e3d07c6a12dc"
#define ID_SENSOR_FAILED "2a96f4d1c07b4e35b8d2e61f9a4c7032"

static const struct {
    const char *id;
    const char *cause;
    const char *remedy;
} faults[FAULT_COUNT] = {
    [FAULT_STRIKE_FAILURE] = {"e41b6a73f2c9480d96a5073cb1de8f43", "the lamp did not strike",
                              "check the lamp, its connector and the inverter's supply"},
    [FAULT_LAMP_OUT] = {"7c38d05e91ab4f62a4e7b29d60f1c854", "the lamp went out",
                        "a worn lamp does this; lower the brightness, or replace the lamp"},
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
                              "the chip is not the configured inverter",
                              "correct 'inverter' in the config, and reload"},
    [FAULT_UNKNOWN_PANEL] = {"6b94e0f27a1d45c8926db8351ce0f7ba", "the panel is not identified",
                             "name a profile from 'inverterctl panels' with 'panel =', and reload"},
};

const char *source_key(size_t source)
{
    static const char *const keys[SOURCE_COUNT] = {"temperature_sensor", "current_sensor",
                                                   "fault_gpio", "vdd_sense_gpio"};

    return keys[source];
}

static void add_detail(struct explanation *words, const struct display *display, enum fault fault)
{
    const struct controller *c = &display->controller;
    const struct wiring *wiring = &display->config->settings.wiring;

    if (fault == FAULT_TEMPERATURE && !isnan(c->monitor.measured[SENSOR_TEMPERATURE]))
        TEXT_ADD(words->text, " (%.1f C)", c->monitor.measured[SENSOR_TEMPERATURE] / 1000);
    if (fault != FAULT_BUS_ERROR)
        return;
    if (output_is_line(c->monitor.io_output))
        TEXT_ADD(words->text, " (%s", line_key(output_line(c->monitor.io_output)));
    else if (wiring->i2c_bus[0])
        TEXT_ADD(words->text, " (address 0x%02x on %s", (unsigned int)wiring->i2c_address,
                 wiring->i2c_bus);
    else
        TEXT_ADD(words->text, " (%s", wiring->pwm_chip);
    TEXT_ADD(words->text, ": %s)", strerror(-c->monitor.io_error));
}

struct explanation explain_fault(const struct display *display, enum fault fault)
{
    const struct supervisor *supervisor = &display->controller.supervisor;
    struct explanation words, escaped;

    TEXT_SET(words.text, "%s: %s", fault_name(fault), faults[fault].cause);
    add_detail(&words, display, fault);
    TEXT_ADD(words.text, "; %s. ", faults[fault].remedy);
    if (supervisor->latched == fault)
        TEXT_ADD(words.text, "The display stays off until 'inverterctl clear-fault'");
    else if (supervisor->retrying == fault)
        TEXT_ADD(words.text, "Trying again (attempt %d of %d)", supervisor->attempts_used + 1,
                 LAMP_ATTEMPTS);
    else if (supervisor_fault(supervisor) == FAULT_NONE)
        TEXT_ADD(words.text, "The lamp is not turned off for this");
    else if (fault == FAULT_BUS_ERROR && !sequencer_lamp_dark(&display->controller.sequencer))
        TEXT_ADD(words.text,
                 "Until then the lamp cannot be turned off, so the panel stays powered");
    else if (fault == FAULT_TEMPERATURE &&
             display->controller.monitor.source_error[SENSOR_TEMPERATURE] < 0)
        TEXT_ADD(words.text,
                 "The sensor has since failed; 'inverterctl clear-fault' goes on without it");
    else
        TEXT_ADD(words.text, "The lamp comes back when that is mended");
    text_escape(escaped.text, sizeof(escaped.text), words.text);
    return escaped;
}

static struct log_subject about(const struct display *display, const char *id, enum fault fault)
{
    return (struct log_subject){display->config->name, id, fault ? fault_name(fault) : NULL};
}

static void log_fault(struct display *display, enum fault fault)
{
    const struct log_subject subject = about(display, faults[fault].id, fault);
    const struct explanation words = explain_fault(display, fault);

    /* A latch needs someone to act, and cannot repeat until they have. */
    if (display->controller.supervisor.latched == fault)
        log_about(LOG_ERR, subject, "%s", words.text);
    else
        log_limited(&display->messages.fault_limits[fault], LOG_WARNING, subject, "%s", words.text);
}

void messages_begin(struct display *display)
{
    const struct display_config *config = display->config;
    const struct limits *limits = &config->limits;
    const struct controller *c = &display->controller;

    log_about(LOG_INFO, about(display, NULL, FAULT_NONE), "%s on a %s%s, codes 0x%02x to 0x%02x%s",
              config->panel.id, display->board ? "simulated " : "",
              config->settings.inverter.kind->name, scale_code(&limits->scale, limits->floor_step),
              scale_code(&limits->scale, limits->ceiling_step),
              config->unidentified     ? "; the lamp stays dark until the EDID is read"
              : c->inverter.taken_over ? "; found lit, and taken over"
                                       : "");
    if (c->supervisor.latched != FAULT_NONE)
        log_fault(display, c->supervisor.latched);
    display->messages.state = STATE_COUNT;
}

static void update_sources(struct display *display)
{
    struct messages *told = &display->messages;

    for (size_t source = 0; source < SOURCE_COUNT; source++) {
        const int error = display->controller.monitor.source_error[source];

        if (error < 0 && !told->source_failed[source])
            log_limited(
                &told->source_limit, LOG_WARNING, about(display, ID_SENSOR_FAILED, FAULT_NONE),
                "cannot read %s: %s; check that the device is there and the config names it",
                source_key(source), strerror(-error));
        else if (error >= 0 && told->source_failed[source])
            log_limited(&told->source_limit, LOG_NOTICE, about(display, NULL, FAULT_NONE),
                        "%s can be read again", source_key(source));
        told->source_failed[source] = error < 0;
    }
}

const char *explain_wear(const struct display *display)
{
    const uint64_t life_us = (uint64_t)display->config->panel.life_h * HOUR;
    const uint64_t used_us = display->controller.supervisor.counters.alight_us;

    if (used_us >= life_us)
        return "the lamp has used 100 % of its rated life; replace it, then run 'inverterctl "
               "reset-lamp'";
    return used_us >= life_us / 10 * 9
               ? "the lamp has used 90 % of its rated life; plan to replace it"
               : NULL;
}

bool messages_update(struct display *display)
{
    struct controller *c = &display->controller;
    struct messages *told = &display->messages;
    const enum state state = controller_state(c);
    const enum fault fault = supervisor_fault(&c->supervisor);
    const uint32_t occurred = controller_take_faults(c);
    const bool changed = state != told->state || fault != told->fault;

    for (enum fault raised = 0; raised < FAULT_COUNT; raised++)
        if (occurred & BIT(raised)) {
            log_fault(display, raised);
            saver_note_fault(display, raised);
        }
    if (told->fault != FAULT_NONE && fault == FAULT_NONE)
        log_limited(&told->fault_limits[FAULT_NONE], LOG_NOTICE,
                    about(display, ID_RECOVERED, told->fault), "%s has cleared",
                    fault_name(told->fault));
    if (c->monitor.corrections != told->corrections)
        log_limited(&told->correction_limit, LOG_WARNING, about(display, ID_CORRECTED, FAULT_NONE),
                    "the inverter had reset, or another program had written to it; put right");
    if (display->board && display->board->judge.violations > told->violations) {
        told->violations = display->board->judge.violations;
        log_about(LOG_CRIT, about(display, NULL, FAULT_NONE),
                  "the simulated board saw a safety rule broken (%s); please report this",
                  display->board->judge.violation);
    }
    const char *wear = explain_wear(display);
    if (wear && wear != told->wear)
        log_about(LOG_WARNING, about(display, ID_LAMP_LIFE, FAULT_NONE), "%s", wear);
    update_sources(display);

    told->wear = wear;
    told->state = state;
    told->fault = fault;
    told->corrections = c->monitor.corrections;
    return changed;
}
