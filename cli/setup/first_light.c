#include "cli/setup/first_light.h"

#include "base/cleanup.h"
#include "cli/setup/draft.h"
#include "cli/setup/floor.h"
#include "cli/setup/signal_check.h"
#include "cli/setup/trial.h"
#include "core/either_polarity.h"

/* Levels that differ by less than this are hard to tell apart by eye. */
#define VISIBLE_PERCENT 15

enum change { BRIGHTER, DIMMER, SAME };

static bool has_polarity(const struct display_config *display)
{
    return display->settings.inverter.kind->traits & TRAIT_POLARITY;
}

static void set_polarity(struct settings *settings, bool inverted)
{
    const struct section draft = draft_of_settings(settings);

    draft_set(&draft, "polarity", inverted ? "inverted" : "normal", NULL);
}

/* Checks the answers, with the likelier polarity, or with the one that an off code leaves. */
static bool resolve_answers(struct session *session, struct display_config *display)
{
    CLEANUP(report_deinit) struct report report = {0};
    struct settings *settings = &session->settings;

    for (int inverted = 0; inverted < 2 && settings->inverter.off.given; inverted++) {
        set_polarity(settings, inverted);
        if (trial_resolve(session, settings, display, NULL))
            break;
    }
    if (trial_resolve(session, settings, display, NULL) && has_polarity(display))
        set_polarity(settings, display->limits.scale.inverted);

    const bool valid = trial_resolve(session, settings, display, &report);
    say_report(&report);
    return valid;
}

static bool swap_polarity(struct session *session, struct display_config *display)
{
    struct settings swapped = session->settings;

    set_polarity(&swapped, !display->limits.scale.inverted);
    if (display->settings.inverter.off.given) {
        say("Then off_code would light the lamp at its brightest. Keep the card's supply off, and "
            "check which code turns it off.");
        return false;
    }
    if (!has_polarity(display) || !trial_resolve(session, &swapped, display, NULL)) {
        say("That is the opposite of what a %s does, or of this card's duty_table. Check the "
            "chip's marking and the choice of driver.",
            display->settings.inverter.kind->name);
        return false;
    }
    session->settings = swapped;
    return true;
}

static void warn_if_old_polarity_differs(const struct session *session,
                                         const struct display_config *display)
{
    const struct display_config *old = config_find(&session->file.config, session->name);

    if (old && session->file.is_valid &&
        old->settings.inverter.kind == display->settings.inverter.kind &&
        old->limits.scale.inverted != display->limits.scale.inverted)
        say("The present config has the other polarity, which takes this card outside the lamp's "
            "limits. If you leave setup now, that config comes back, so cut the card's supply "
            "first.");
}

/* For when the lamp may be lit, and the daemon may be unable to turn it off. Returns false. */
static bool ask_to_cut_supply(const char *why)
{
    say("Cut the card's supply now, and keep it off. %s", why);
    ask_enter("Press Enter when the supply is off.");
    return false;
}

static bool warn_of_high_voltage(const struct session *session)
{
    if (session->had_latched_fault)
        say("This display was turned off for a fault, which the daemon's log explains. Unless the "
            "old config caused it, mend the cause before you go on.");
    say("HIGH VOLTAGE. An inverter makes up to 1800 V, which can burn, start a fire or kill. The "
        "lamp must be plugged in. Keep clear of the card, the lamp's lead and its connector, also "
        "while the lamp is dark. Cut the card's supply at once if you hear arcing or smell ozone.");
    return ask_yes("Is it safe to drive the card now?");
}

static bool light(struct session *session, const struct display_config *display)
{
    const bool dims = inverter_can_dim(&display->settings.inverter);

    if (!display->settings.inverter.dim_only) {
        trial_show_lamp(session);
        if (!ask_yes("The outputs are set to off. With the card's supply on, is the lamp dark?")) {
            return ask_to_cut_supply(
                "What should turn the lamp off turns it on. Check the level of "
                "the enable input, or the off code.");
        }
    }
    if ((dims && !trial_set_level(session, 50)) || !trial_light(session))
        return false;
    if (display->settings.inverter.dim_only)
        say("The level is set. Switch the lamp on by its own means.");
    trial_show_lamp(session);
    return ask_yes("Is the lamp lit?") ||
           ask_to_cut_supply(
               "If the level of the enable input is wrong, the lamp lights when it "
               "should be off. Check that level, the supply, and the lamp's connector.");
}

/* Returns an enum change, or -1. */
static int watch_change(struct session *session, double percent)
{
    ask_enter("Watch the screen, and press Enter to change the level.");
    if (!trial_set_level(session, percent))
        return -1;
    trial_show_lamp(session);
    return (int)ask_word("How is the screen now?", WORDS("brighter", "dimmer", "same"));
}

/* What a higher level does, as an enum change, or -1. It is asked both ways, to catch a slip. */
static int compare_levels(struct session *session)
{
    if (!trial_set_level(session, 0))
        return -1;
    say("Two levels are compared next. A white picture shows them best.");
    trial_show_lamp(session);
    for (;;) {
        const int up = watch_change(session, 100);
        const int down = up < 0 ? -1 : watch_change(session, 0);

        if (down < 0)
            return -1;
        if (up == SAME ? down == SAME : down != SAME && down != up)
            return up;
        ask_refuse("The second change undid the first, so those answers cannot both be right.");
    }
}

static struct settings with_bounds(struct settings settings, const struct bounds *bounds)
{
    for (enum limit limit = 0; limit < LIMIT_COUNT; limit++)
        if (bounds->of[limit])
            draft_set_limit(&settings, limit, bounds->of[limit]);
    return settings;
}

/* Fills in `narrow`, or else has the user establish the polarity before any light. */
static bool make_polarity_safe(struct session *session, struct display_config *display,
                               struct bounds *narrow)
{
    const struct inverter_settings *card = &display->settings.inverter;

    if (!card->off.given && either_polarity_bounds(&display->limits, narrow))
        return true;
    *narrow = (struct bounds){0};
    say("The card's polarity, that is which end of its dimming input is bright, is not known yet. "
        "No level is safe both ways: %s. So the dimming signal must be checked before the lamp is "
        "lit.",
        card->off.given ? "if the polarity were wrong, the off code would light the lamp"
                        : "if the polarity were wrong, the levels that this panel and card permit "
                          "would be outside their limits");

    const enum signal_verdict verdict = signal_check(session, display);
    return verdict == SIGNAL_AS_GIVEN ||
           (verdict == SIGNAL_OPPOSITE && swap_polarity(session, display));
}

static bool confirm_polarity(struct session *session, struct display_config *display,
                             const struct bounds *narrow, bool safe_both_ways)
{
    const int change = compare_levels(session);

    if (change == SAME)
        say("Then the card ignores the level. With its supply off, check the wire to its dimming "
            "input, and the choice of driver.");
    if (change != DIMMER)
        return change == BRIGHTER;
    if (!safe_both_ways)
        return ask_to_cut_supply("That contradicts the check of the signal, so the lamp may be "
                                 "outside its limits. Check the card's documents again.");
    if (!swap_polarity(session, display))
        return false;
    say("So the card's polarity is %s. The display restarts to apply that.",
        display->limits.scale.inverted ? "inverted" : "normal");
    return trial_run(session, with_bounds(session->settings, narrow),
                     display->settings.inverter.dim_only) &&
           trial_light(session);
}

/*
 * Puts a permitted code on the dimming input before the enable is driven. If the level of the
 * enable has been given wrongly, the lamp then lights safely, and can be seen to.
 */
static bool preset_signal(struct session *session, const struct settings *narrow)
{
    const struct settings signal = trial_signal_only(*narrow);
    struct display_config resolved;

    if (!trial_resolve(session, &signal, &resolved, NULL) || !resolved.settings.inverter.dim_only)
        return true;
    return trial_run(session, signal, true) && trial_set_level(session, 50);
}

/* Ends with the card powered, and ready for the first trial of all its wiring. */
static bool prepare_card(struct session *session, const struct settings *narrow, bool was_metered)
{
    if (was_metered) {
        if (!preset_signal(session, narrow))
            return false;
        say("With its supply still off, plug the card's dimming input in again.");
    }
    if (!warn_of_high_voltage(session))
        return false;
    if (was_metered)
        ask_enter("Connect the card's supply, and press Enter.");
    else if (!preset_signal(session, narrow))
        return false;
    /* The trial must start afresh: the preset's display wants to be lit. */
    return trial_pause(session);
}

static bool levels_look_alike(const struct limits *limits)
{
    return (limits->ceiling_step - limits->floor_step) * 100.0 <
           (double)limits->ceiling_step * VISIBLE_PERCENT;
}

bool first_light(struct session *session)
{
    struct display_config display;
    struct bounds narrow = {0};

    if (!resolve_answers(session, &display))
        return false;

    const bool dims = inverter_can_dim(&display.settings.inverter);
    if (dims && !make_polarity_safe(session, &display, &narrow))
        return false;

    const bool is_narrow = narrow.of[LIMIT_MAX_DUTY] || narrow.of[LIMIT_MAX_CURRENT];
    const struct settings first = with_bounds(session->settings, &narrow);
    if (!prepare_card(session, &first, dims && !is_narrow && signal_check_needs_meter(&display)) ||
        !trial_run(session, first, display.settings.inverter.dim_only) || !light(session, &display))
        return false;
    /* With one permitted code, there is nothing to compare and no floor to find. */
    if (!dims || display.limits.floor_step == display.limits.ceiling_step)
        return true;
    if ((is_narrow || !levels_look_alike(&display.limits)) &&
        !confirm_polarity(session, &display, &narrow, is_narrow))
        return false;
    warn_if_old_polarity_differs(session, &display);
    return floor_find(session, &display, with_bounds(session->settings, &narrow));
}
