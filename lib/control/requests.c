/* What changes a controller's wanted state: requests, overrides, dimming and idleness. */
#include "control/controller.h"

#include "control/outputs.h"
#include "control/poll.h"

#define IDLE_FADE_US (2 * SECOND)

/* While the lamp is not wanted, only a request can strike it next, so that strike is asked for. */
static void follow_wanted(struct controller *c)
{
    if (!controller_wants_lamp(c))
        recovery_ask(&c->supervisor.recovery);
    c->due_us = 0;
}

/* A lamp that the user has turned off is not idle. */
enum idle_stage controller_idle_stage(const struct controller *c, uint64_t now_us)
{
    return c->wanted.request == TARGET_LIT ? idle_stage(&c->idle, &c->config->settings.idle, now_us)
                                           : IDLE_ACTIVE;
}

static void move_ceiling(struct controller *c, uint64_t fade_us, uint64_t now_us)
{
    const struct idle_rules *rules = &c->config->settings.idle;
    const bool is_dimmed = rules->dim_us && controller_idle_stage(c, now_us) != IDLE_ACTIVE;

    dim_update(&c->dim,
               is_dimmed ? level_from_percent((double)rules->brightness_ppm / PPM_PER_PERCENT)
                         : LEVEL_MAX,
               fade_level(&c->fade, now_us), fade_us, now_us);
}

uint64_t controller_follow_idle(struct controller *c, uint64_t now_us)
{
    const enum idle_stage stage = controller_idle_stage(c, now_us);

    move_ceiling(c, stage == IDLE_ACTIVE ? 0 : IDLE_FADE_US, now_us);
    if ((stage == IDLE_OFF) != wanted_is_overridden(&c->wanted, OVERRIDE_IDLE)) {
        wanted_override(&c->wanted, OVERRIDE_IDLE, stage == IDLE_OFF);
        /* An inhibitor, or the loss of the input device, is not a request, so rule 10 applies. */
        c->woke_unasked = stage != IDLE_OFF;
        if (controller_wants_lamp(c))
            recovery_request_met(&c->supervisor.recovery);
        follow_wanted(c);
    }
    return c->wanted.request == TARGET_LIT
               ? idle_deadline(&c->idle, &c->config->settings.idle, now_us)
               : NEVER;
}

/* If the lamp is wanted, its next strike is on request, and what has failed is tried at once. */
static void ask_for_lamp(struct controller *c)
{
    const uint64_t earliest_us = MAX(controller_now(c), c->rested_us);

    if (!controller_wants_lamp(c))
        return;
    supervisor_ask(&c->supervisor, earliest_us);
    sequencer_retry_by(&c->sequencer, earliest_us);
    poll_refresh_with_strike(&c->monitor);
}

static void end_idleness(struct controller *c)
{
    c->woke_unasked = false;
    idle_note_activity(&c->idle, controller_now(c));
    wanted_override(&c->wanted, OVERRIDE_IDLE, false);
    move_ceiling(c, 0, controller_now(c));
    c->due_us = 0;
}

void controller_note_activity(struct controller *c)
{
    const bool was_off = wanted_is_overridden(&c->wanted, OVERRIDE_IDLE) || c->woke_unasked;

    end_idleness(c);
    if (was_off)
        ask_for_lamp(c);
}

void controller_watch_idle(struct controller *c, bool watched)
{
    idle_set_watched(&c->idle, watched, controller_now(c));
    c->due_us = 0;
}

void controller_inhibit_idle(struct controller *c, bool inhibited)
{
    idle_set_inhibited(&c->idle, inhibited, controller_now(c));
    c->due_us = 0;
}

void controller_request(struct controller *c, enum target target)
{
    wanted_request(&c->wanted, target);
    end_idleness(c);
    outputs_ask(&c->monitor);
    ask_for_lamp(c);
    follow_wanted(c);
}

void controller_override(struct controller *c, enum override override, bool active)
{
    const bool ends = !active && wanted_is_overridden(&c->wanted, override);

    wanted_override(&c->wanted, override, active);
    if (ends) {
        end_idleness(c);
        ask_for_lamp(c);
    }
    follow_wanted(c);
}

void controller_set_screen(struct controller *c, bool on)
{
    if (on != wanted_is_overridden(&c->wanted, OVERRIDE_SCREEN_OFF))
        return;
    controller_override(c, OVERRIDE_SCREEN_OFF, !on);
    if (on)
        sequencer_video_restarted(&c->sequencer, controller_now(c));
    if (controller_screen_stands_for_vdd(c))
        sequencer_sense(&c->sequencer, on, controller_now(c));
}

void controller_dim(struct controller *c, int32_t level, uint32_t fade_ms)
{
    const uint64_t now_us = controller_now(c);

    dim_ask(&c->dim, level, now_us);
    move_ceiling(c, fade_ms * MSEC, now_us);
    controller_follow_level(c, now_us);
    c->due_us = 0;
}

void controller_clear_fault(struct controller *c)
{
    supervisor_clear(&c->supervisor);
    outputs_ask(&c->monitor);
    inverter_reset_floor(&c->inverter);
    if (!sequencer_lamp_enabled(&c->sequencer))
        sensors_forget(&c->monitor);
    ask_for_lamp(c);
    c->due_us = 0;
}

void controller_resume_budget(struct controller *c, uint64_t full_at_us)
{
    recovery_resume(&c->supervisor.recovery, full_at_us, controller_now(c));
    follow_wanted(c);
}
