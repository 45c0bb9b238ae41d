#include "daemon/display/messages.h"

#include "base/text.h"
#include "daemon/display/fault_text.h"

#include <math.h>

#define TEXT_SIZE 900

#define ID_RECOVERED "5d0c7b0e8a6f4c1fa3b1d9e47c2a6f10"
#define ID_CORRECTED "b7e2941c63d54a8e9f07c5a1d8e34b21"
#define ID_LAMP_LIFE "f92c60b4a7e84d139b58e3d07c6a12dc"
#define ID_OVERRUN "8c51e7a02d9f4b63a1c4f0e8b72d5936"
#define ID_FLOOR_RAISED "47d9b1f6e03c4a58b26e9c7f1a85d0e4"
#define ID_SENSOR_FAILED "2a96f4d1c07b4e35b8d2e61f9a4c7032"

/* The config key of a sensor or an input line. */
static const char *source_key(size_t source)
{
    static const char *const keys[SOURCE_COUNT] = {"temperature_sensor", "current_sensor",
                                                   "fault_gpio", "vdd_sense_gpio"};

    return keys[source];
}

static const char *source_problem(const struct messages *messages, size_t source)
{
    const int error = messages->controller->monitor.source_error[source];
    const char *problem = source < SENSOR_COUNT ? messages->devices->sensor_problems[source] : "";

    return *problem && error != -ETIMEDOUT ? problem : io_error_text(error);
}

void messages_explain(const struct messages *messages, enum fault fault, char *text, size_t size)
{
    struct fault_text parts;
    char words[sizeof(parts) + 32];

    fault_text_read(&parts, fault, messages->controller, messages->devices);
    TEXT_SET(words, "%s: %s; %s. %s", fault_name(fault), parts.cause, parts.remedy, parts.recovery);
    text_escape(text, size, words);
}

static struct log_subject about(const struct messages *messages, const char *id, enum fault fault)
{
    return (struct log_subject){
        .display = messages->controller->config->name,
        .id = id,
        .fault = fault ? fault_name(fault) : NULL,
    };
}

static void log_fault(struct messages *messages, enum fault fault)
{
    const struct log_subject subject = about(messages, fault_message_id(fault), fault);
    char text[TEXT_SIZE];

    messages_explain(messages, fault, text, sizeof(text));
    /* A latched fault cannot repeat until someone clears it, so it needs no rate limit. */
    if (messages->controller->supervisor.recovery.latched == fault)
        log_about(LOG_ERR, subject, "%s", text);
    else
        log_limited(&messages->fault_limits[fault], LOG_WARNING, subject, "%s", text);
}

void messages_log_config(struct messages *messages)
{
    const struct controller *c = messages->controller;
    const struct display_config *config = c->config;
    const struct limits *limits = &config->limits;

    log_about(LOG_INFO, about(messages, NULL, FAULT_NONE), "%s on a %s%s, codes 0x%02x to 0x%02x%s",
              config->panel.id, messages->devices->board ? "simulated " : "",
              config->settings.inverter.kind->name, scale_code(&limits->scale, limits->floor_step),
              scale_code(&limits->scale, limits->ceiling_step),
              config->unidentified     ? "; the lamp stays dark until the EDID is read"
              : c->inverter.taken_over ? "; found lit, and taken over"
                                       : "");
    if (c->supervisor.recovery.latched != FAULT_NONE)
        log_fault(messages, c->supervisor.recovery.latched);
}

static void log_sources(struct messages *messages)
{
    for (size_t source = 0; source < SOURCE_COUNT; source++) {
        const int error = messages->controller->monitor.source_error[source];

        if (error < 0 && !messages->source_failed[source])
            log_limited(
                &messages->source_limit, LOG_WARNING, about(messages, ID_SENSOR_FAILED, FAULT_NONE),
                "cannot read %s: %s; check that the device is there and the config names it",
                source_key(source), source_problem(messages, source));
        else if (error >= 0 && messages->source_failed[source])
            log_limited(&messages->source_limit, LOG_NOTICE, about(messages, NULL, FAULT_NONE),
                        "%s can be read again", source_key(source));
        messages->source_failed[source] = error < 0;
    }
}

/* The warning for a lamp near or past its rated life, or NULL. */
static const char *explain_wear(const struct controller *c)
{
    const uint64_t life_us = (uint64_t)c->config->panel.life_h * HOUR;
    const uint64_t used_us = c->supervisor.counters.alight_us;

    if (used_us >= life_us)
        return "the lamp has used 100 % of its rated life; replace it, then run 'inverterctl "
               "reset-lamp'";
    return used_us >= life_us / 10 * 9
               ? "the lamp has used 90 % of its rated life; plan to replace it"
               : NULL;
}

static void log_overrun(struct messages *messages)
{
    const struct overruns *overruns = &messages->controller->monitor.overruns;
    const struct timing *timing = &messages->controller->config->timing;

    if (overruns->count > messages->overruns)
        log_limited(
            &messages->overrun_limit, LOG_WARNING, about(messages, ID_OVERRUN, FAULT_NONE),
            "%s took up to %.0f ms, and the panel allows %g ms; the machine was too busy, or "
            "the lines' bus too slow",
            overruns->was_t2 ? "T2 (VDD to video)" : "T3 (video off to VDD off)",
            ceil((double)overruns->was_us / MSEC),
            (double)(overruns->was_t2 ? timing->t2_us.max : timing->t3_us.max) / MSEC);
    messages->overruns = overruns->count;
}

/* Appends nothing unless a measured current has raised the floor. */
static void explain_floor(const struct controller *c, char *text, size_t size)
{
    const struct limits *limits = &c->config->limits;
    const uint32_t step = c->inverter.floor_step;

    if (step > limits->floor_step)
        text_append(
            text, size,
            "the lamp drew less than %g mA, so the floor is raised to code 0x%02x%s; check "
            "rated_current and current_scale\n",
            (double)limits->value[LIMIT_MIN_CURRENT] / 1000, scale_code(&limits->scale, step),
            step == limits->ceiling_step ? ", the ceiling, which may still be too low" : "");
}

static void log_floor(struct messages *messages)
{
    const struct controller *c = messages->controller;
    char text[TEXT_SIZE] = "";

    if (c->inverter.floor_step > messages->floor_step)
        explain_floor(c, text, sizeof(text));
    if (*text)
        log_limited(&messages->floor_limit, LOG_WARNING,
                    about(messages, ID_FLOOR_RAISED, FAULT_NONE), "%s", text_trim(text));
    messages->floor_step = c->inverter.floor_step;
}

void messages_update(struct messages *messages, uint32_t occurred)
{
    const struct controller *c = messages->controller;
    const struct sim_board *board = messages->devices->board;
    const enum fault fault = supervisor_fault(&c->supervisor);
    const char *wear = explain_wear(c);

    for (enum fault each = 0; each < FAULT_COUNT; each++)
        if (occurred & BIT(each))
            log_fault(messages, each);
    if (messages->devices->problems &&
        messages->devices->problem_changes != messages->problem_changes)
        log_fault(messages, FAULT_NO_DEVICE);
    if (messages->fault != FAULT_NONE && fault == FAULT_NONE)
        log_limited(&messages->fault_limits[FAULT_NONE], LOG_NOTICE,
                    about(messages, ID_RECOVERED, messages->fault), "%s has cleared",
                    fault_name(messages->fault));
    if (supervisor_only_budget_holds(&c->supervisor) && !messages->was_over_budget &&
        !(occurred & BIT(fault)))
        log_fault(messages, fault);
    if (c->monitor.corrections > messages->corrections)
        log_limited(&messages->correction_limit, LOG_WARNING,
                    about(messages, ID_CORRECTED, FAULT_NONE),
                    "the inverter had reset, or another program had written to it; put right");
    if (board && board->judge.violations > messages->violations)
        log_about(LOG_CRIT, about(messages, NULL, FAULT_NONE),
                  "the simulated board saw a safety rule broken (%s); please report this",
                  board->judge.violation);
    if (wear && wear != messages->wear)
        log_about(LOG_WARNING, about(messages, ID_LAMP_LIFE, FAULT_NONE), "%s", wear);
    log_overrun(messages);
    log_floor(messages);
    log_sources(messages);

    messages->fault = fault;
    messages->problem_changes = messages->devices->problem_changes;
    messages->corrections = c->monitor.corrections;
    messages->violations = board ? board->judge.violations : 0;
    messages->wear = wear;
    messages->was_over_budget = supervisor_only_budget_holds(&c->supervisor);
}

void messages_warn(const struct messages *messages, char *text, size_t size)
{
    const struct controller *c = messages->controller;

    if (messages->devices->problems)
        text_append(text, size, "%s\n", messages->devices->problems);
    for (size_t source = 0; source < SOURCE_COUNT; source++)
        if (c->monitor.source_error[source] < 0)
            text_append(text, size, "%s has failed: %s\n", source_key(source),
                        source_problem(messages, source));
    if (c->supervisor.thermal.out_of_range)
        text_append(text, size, "the temperature is outside the panel's range\n");
    else if (supervisor_ceiling(&c->supervisor) < LEVEL_MAX &&
             inverter_can_dim(c->inverter.settings))
        text_append(text, size, "the panel is hot, so brightness is held to %g %%\n",
                    level_to_percent(supervisor_ceiling(&c->supervisor)));
    explain_floor(c, text, size);
    if (explain_wear(c))
        text_append(text, size, "%s\n", explain_wear(c));
}
