#include "capture_pins.h"

#include "base/text.h"
#include "capture/channels.h"
#include "config/device_types.h"

#include <stdlib.h>
#include <strings.h>

static const enum line lines[PIN_COUNT] = {[PIN_VDD] = LINE_VDD,
                                           [PIN_VIDEO] = LINE_VIDEO,
                                           [PIN_LAMP] = LINE_LAMP,
                                           [PIN_GOOD] = LINE_SENSE};

static int parse_one(struct pin_choice choices[PIN_COUNT], const char *flag)
{
    char text[sizeof(choices->name)];
    enum pin pin = 0;

    if (!TEXT_SET(text, "%s", flag))
        return cli_fail(EXIT_USAGE, "--channel %.40s... is too long", flag);

    char *name = text + strcspn(text, "=");
    if (*name)
        *name++ = '\0';
    while (pin < PIN_COUNT && strcasecmp(text_trim(text), pin_name(pin)) != 0)
        pin++;
    if (pin == PIN_COUNT || !*text_trim(name))
        return cli_fail(EXIT_USAGE,
                        "'%s' is not PIN=NAME, such as vdd=D0 or lamp='D2 active-low'; the pins "
                        "are vdd, video, lamp and power-good",
                        flag);
    if (choices[pin].given)
        return cli_fail(EXIT_USAGE, "--channel %s is given twice", pin_name(pin));

    choices[pin].given = true;
    TEXT_SET(choices[pin].name, "%s", text_trim(name));
    choices[pin].none = strcasecmp(choices[pin].name, "none") == 0;
    /* A word that is no polarity stays, as part of the name. */
    choices[pin].has_polarity =
        line_take_polarity(choices[pin].name, &choices[pin].active_low, &(struct phrase){0}) > 0;
    return EXIT_SUCCESS;
}

int capture_pins_parse(struct pin_choice choices[PIN_COUNT], const struct flag_values *flags)
{
    int status = EXIT_SUCCESS;

    for (enum pin pin = 0; pin < PIN_COUNT; pin++) {
        choices[pin] = (struct pin_choice){0};
        TEXT_SET(choices[pin].name, "%s", pin_name(pin));
    }
    for (size_t i = 0; i < flags->count && status == EXIT_SUCCESS; i++)
        status = parse_one(choices, flags->of[i]);
    return status;
}

static int find_one(struct capture *capture, enum pin pin, const struct pin_choice *choice,
                    const struct vcd *vcd)
{
    const int r = choice->none ? 0 : channel_find(vcd, choice->name, &capture->bits[pin]);

    if (r == -ENOENT && choice->given)
        return cli_fail(EXIT_USAGE, "%s has no channel '%s'; it has %s", vcd->path, choice->name,
                        channel_list(vcd, false).text);
    if (r == -ENOTUNIQ)
        return cli_fail(EXIT_USAGE,
                        "%s has several channels '%s'; give --channel %s=NAME with one of %s",
                        vcd->path, choice->name, pin_name(pin), channel_list(vcd, true).text);
    if (r == -EDOM)
        return cli_fail(EXIT_USAGE,
                        "'%s' is not one bit; give --channel %s=NAME with a logic channel, or with "
                        "a bit of a vector as NAME[0]. %s has %s",
                        choice->name, pin_name(pin), vcd->path, channel_list(vcd, false).text);
    for (enum pin other = 0; other < pin; other++)
        if (channel_is_same(capture->bits[pin], capture->bits[other]))
            return cli_fail(EXIT_USAGE, "%s and %s are both the channel '%s'; each needs its own",
                            pin_name(other), pin_name(pin), choice->name);
    return EXIT_SUCCESS;
}

/*
 * The config's polarity is never taken over. The probe may be on either side of an inverting
 * driver, and a capture that trusted the config could not show that the config is wrong.
 */
static int check_polarity(enum pin pin, const struct pin_choice *choice,
                          const struct wiring *wiring)
{
    if (!wiring || !wiring->lines[lines[pin]].active_low || choice->has_polarity)
        return EXIT_SUCCESS;
    return cli_fail(EXIT_USAGE,
                    "%s is active-low in the config, so say which level means on where the probe "
                    "is: --channel %s='%s active-low', or active-high",
                    line_key(lines[pin]), pin_name(pin), choice->name);
}

int capture_pins_find(struct capture *capture, const struct pin_choice choices[PIN_COUNT],
                      const struct vcd *vcd, const struct wiring *wiring)
{
    int status = EXIT_SUCCESS;
    bool found = false;

    for (enum pin pin = 0; pin < PIN_COUNT && status == EXIT_SUCCESS; pin++) {
        const struct pin_choice *choice = &choices[pin];

        capture->active_low[pin] = choice->active_low;
        capture->no_line[pin] = wiring ? !line_is_wired(&wiring->lines[lines[pin]]) : choice->none;
        /* A lamp with no line is still switched by the daemon, so only the user may omit it. */
        capture->optional[pin] = choice->none || (capture->no_line[pin] && pin != PIN_LAMP);
        status = find_one(capture, pin, choice, vcd);
        found |= capture->bits[pin].channel != NULL;
        /* In a trace, 1 is always on. */
        if (status == EXIT_SUCCESS && capture->bits[pin].channel && !capture_is_trace(vcd))
            status = check_polarity(pin, choice, wiring);
    }
    if (status == EXIT_SUCCESS && !found)
        return cli_fail(EXIT_USAGE,
                        "say which channels have vdd, video and the lamp, as in --channel "
                        "vdd=NAME; %s has %s",
                        vcd->path, channel_list(vcd, false).text);
    return status;
}
