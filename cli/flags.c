#include "flags.h"

#include "base/text.h"

const struct flag flags[] = {
    {
        .name = "--display",
        .alias = "-d",
        .type = FLAG_LIST,
        .offset = offsetof(struct cli, display_names),
        .value = "NAME",
        .summary = "act on NAME, on A,B, or on all",
    },
    {
        .name = "--json",
        .type = FLAG_SWITCH,
        .offset = offsetof(struct cli, json),
        .summary = "print JSON",
    },
    {
        .name = "--user",
        .type = FLAG_SWITCH,
        .offset = offsetof(struct cli, user),
        .summary = "use the user bus, not the system bus",
    },
    {
        .name = "--panel-dir",
        .type = FLAG_VALUE,
        .offset = offsetof(struct cli, panel_dir),
        .value = "DIR",
        .summary = "look for profiles in DIR first",
    },
    {
        .name = "--fade",
        .type = FLAG_VALUE,
        .offset = offsetof(struct cli, fade),
        .value = "TIME",
        .commands = {"set-brightness", "dim"},
        .summary = "take this long: 200ms, 1.5s",
    },
    {
        .name = "--vcd",
        .type = FLAG_SWITCH,
        .offset = offsetof(struct cli, vcd),
        .commands = {"trace"},
        .one_display = true,
        .summary = "print a value change dump",
    },
    {
        .name = "--waybar",
        .type = FLAG_SWITCH,
        .offset = offsetof(struct cli, waybar),
        .commands = {"watch"},
        .one_display = true,
        .summary = "print JSON lines for Waybar",
    },
    {
        .name = "--probe",
        .type = FLAG_SWITCH,
        .offset = offsetof(struct cli, probe),
        .commands = {"check-config"},
        .summary = "also look at each device",
    },
    {
        .name = "--channel",
        .type = FLAG_REPEATED,
        .offset = offsetof(struct cli, channels),
        .value = "PIN=NAME",
        .commands = {"check-capture"},
        .summary = "where vdd, video, lamp or power-good is",
    },
    {
        .name = "--panel",
        .type = FLAG_VALUE,
        .offset = offsetof(struct cli, panel),
        .value = "ID",
        .commands = {"check-capture"},
        .summary = "use this profile's limits",
    },
    {
        .name = "--config",
        .type = FLAG_VALUE,
        .offset = offsetof(struct cli, config),
        .value = "FILE",
        .commands = {"check-capture"},
        .summary = "use this config",
    },
    {
        .name = "--sample-rate",
        .type = FLAG_VALUE,
        .offset = offsetof(struct cli, sample_rate),
        .value = "RATE",
        .commands = {"check-capture"},
        .summary = "the analyser's rate, such as 24MHz",
    },
    {0},
};

bool flag_goes_with(const struct flag *flag, const char *command)
{
    for (size_t i = 0; i < ARRAY_SIZE(flag->commands) && flag->commands[i]; i++)
        if (text_equal(flag->commands[i], command))
            return true;
    return !flag->commands[0];
}

struct flag_commands flag_commands(const struct flag *flag)
{
    struct flag_commands names = {""};

    for (size_t i = 0; i < ARRAY_SIZE(flag->commands) && flag->commands[i]; i++)
        TEXT_ADD(names.text, "%s%s", i > 0 ? " or " : "", flag->commands[i]);
    return names;
}
