#include "cli/setup/signal_check.h"

#include "cli/setup/draft.h"
#include "cli/setup/trial.h"
#include "config/identity.h"

/* In the order of the answers to each question here. */
enum direction { HIGHER, LOWER, UNKNOWN };

/* The card has no supply, so the signal may span more than this panel and these limits permit. */
static struct settings widened(const struct session *session, const struct settings *settings)
{
    static const char *const limiting_keys[] = {"min_duty",      "max_duty",   "min_current",
                                                "max_current",   "duty_table", "edid",
                                                "dimmed_current"};
    struct settings wide = *settings;
    const struct section draft = draft_of_settings(&wide);
    struct display_config resolved;

    draft_drop_all(&draft, limiting_keys, ARRAY_SIZE(limiting_keys));
    draft_set(&draft, "panel", STAND_IN_PANEL, NULL);
    return trial_resolve(session, &wide, &resolved, NULL) ? wide : *settings;
}

static bool drive_signal(struct session *session, const struct display_config *display)
{
    const struct settings signal = trial_signal_only(session->settings);

    return trial_run(session, widened(session, &signal), !display->settings.inverter.off.given) &&
           trial_set_level(session, 0) && trial_light(session);
}

/* Which way the card's input goes as the level rises. */
static enum direction measure(struct session *session, const struct display_config *display)
{
    size_t direction = UNKNOWN;

    if (!trial_pause(session))
        return UNKNOWN;
    say("Disconnect the card's supply, and unplug its dimming input. Leave the supply off until "
        "you are asked for it, even if you leave setup. Put a meter on the wire that went to that "
        "input: for DC volts, or for a potentiometer, for ohms.");
    if (!ask_yes("Is the card's supply disconnected?") || !drive_signal(session, display))
        return UNKNOWN;
    trial_show_signal(session);
    ask_enter("Read the meter, and press Enter to change the signal.");
    if (trial_set_level(session, 100)) {
        trial_show_signal(session);
        direction = ask_word("How is the reading now?", WORDS("higher", "lower", "same"));
    }
    if (direction == UNKNOWN)
        say("Then the signal may not reach that wire. Check the pin, and the device that was "
            "named.");
    return trial_pause(session) ? (enum direction)direction : UNKNOWN;
}

bool signal_check_needs_meter(const struct display_config *display)
{
    return !(display->settings.inverter.kind->traits & TRAIT_SMBUS);
}

static enum direction ask_bright_end(const struct display_config *display)
{
    if (signal_check_needs_meter(display))
        return (enum direction)ask_word(
            "By the card's documents, at which end of its dimming input is it brightest?",
            WORDS("high", "low", "unknown"));
    return (enum direction)ask_word(
        "A meter cannot check a bus. By the chip's datasheet, or by a capture of the bus in its "
        "old machine, which code is brightest?",
        WORDS("highest", "lowest", "unknown"));
}

enum signal_verdict signal_check(struct session *session, const struct display_config *display)
{
    const enum direction bright = ask_bright_end(display);
    enum direction as_level_rises = display->limits.scale.inverted ? LOWER : HIGHER;

    if (bright == UNKNOWN) {
        say("Without that, the lamp cannot be lit safely.");
        return SIGNAL_UNKNOWN;
    }
    if (signal_check_needs_meter(display))
        as_level_rises = measure(session, display);
    return as_level_rises == UNKNOWN  ? SIGNAL_UNKNOWN
           : as_level_rises == bright ? SIGNAL_AS_GIVEN
                                      : SIGNAL_OPPOSITE;
}
