/* status, list and limits. The daemon has escaped all the text that these print. */
#include "config/display_config.h"
#include "selection.h"
#include "terminal.h"

#include <math.h>
#include <stdlib.h>
#include <time.h>

#define NUMBER(name) values_number(values, name)
#define TEXT(name) values_text(values, name)

static void print_items(const char *label, const char *items)
{
    if (!*items)
        return;
    printf("  %-13s", label);
    for (; *items; items++)
        if (*items != '\n')
            putchar(*items);
        else
            fputs(items[1] ? ", " : "\n", stdout);
}

static void print_past_faults(const char *items)
{
    for (const char *item = items; *item; item += strcspn(item, "\n") + 1) {
        char *name, when[32] = "";
        const time_t time_s = (time_t)strtoll(item, &name, 10);
        const int length = (int)strcspn(++name, "\t");
        struct tm local;

        if (localtime_r(&time_s, &local))
            strftime(when, sizeof(when), "%F %T", &local);
        printf("  %-13s%s %.*s at %g %%\n", item == items ? "Past faults" : "", when, length, name,
               strtod(name + length, NULL));
    }
}

static void print_text(const char *label, const char *text)
{
    if (*text)
        printf("  %-13s%s\n", label, text);
}

static void print_fault(const struct values *values)
{
    if (!*TEXT("Fault"))
        return;
    printf("  Fault        %s%s\n", TEXT("Fault"),
           values_flag(values, "FaultLatched") ? " (latched)" : "");
    print_text("Cause", TEXT("FaultCause"));
    print_text("Remedy", TEXT("FaultRemedy"));
    print_text("Recovery", TEXT("FaultRecovery"));
}

/* A warning that is already in the fault's cause or remedy is not repeated. */
static void print_warnings(const struct values *values)
{
    const char *cause = TEXT("FaultCause"), *remedy = TEXT("FaultRemedy");

    for (const char *item = TEXT("Warnings"); *item; item += strcspn(item, "\n") + 1) {
        const size_t length = strcspn(item, "\n");

        if (!memmem(cause, strlen(cause), item, length) &&
            !memmem(remedy, strlen(remedy), item, length))
            printf("  Warning      %.*s\n", (int)length, item);
    }
}

static void print_dimming(const struct values *values)
{
    if (!isnan(NUMBER("DimBrightness")))
        printf("  Dimmed       to %g %%, until 'inverterctl undim'\n", NUMBER("DimBrightness"));
    if (*TEXT("Idle"))
        printf("  Idle         %s\n", values_flag(values, "IdleInhibited")
                                          ? "no: a program inhibits it"
                                      : text_equal(TEXT("Idle"), "active") ? "no"
                                                                           : TEXT("Idle"));
    if (!isnan(NUMBER("AmbientShift")))
        printf("  Ambient      automatic brightness is shifted by %+g %%%s\n",
               NUMBER("AmbientShift"),
               fabs(NUMBER("AmbientShift")) > 0 ? "; 'inverterctl reset-ambient' undoes that" : "");
}

static void print_life_left(const struct values *values)
{
    const double days = NUMBER("LampLifeDaysLeft"), hours = NUMBER("LampHoursPerDay");

    if (isnan(days))
        printf("  Life left    unknown");
    else
        printf("  Life left    %.0f day%s", days, fabs(days - 1) < 0.5 ? "" : "s");
    if (!isnan(hours))
        printf(", at %.1f h a day", hours);
    putchar('\n');
}

static void print_status(const struct values *values)
{
    printf("%s: %s on a %s%s\n", TEXT("Name"), TEXT("Model"),
           values_flag(values, "Simulated") ? "simulated " : "", TEXT("Inverter"));
    printf("  State        %s%s%s", terminal_state_colour(TEXT("State")), TEXT("State"),
           terminal_plain());
    if (*TEXT("Override") && !*TEXT("Fault"))
        printf(" (held by %s)", TEXT("Override"));
    putchar('\n');
    print_fault(values);
    printf("  Brightness   %s%g %% (code 0x%02x)\n", terminal_bar(NUMBER("Brightness")),
           NUMBER("Brightness"), (unsigned int)NUMBER("Code"));
    if (fabs(NUMBER("OutputBrightness") - NUMBER("Brightness")) > 0 && NUMBER("DutyPercent") > 0)
        printf("  Now at       %g %%\n", NUMBER("OutputBrightness"));
    print_dimming(values);
    printf("  Lamp         %.1f %% duty, %.2f mA (%s), %.0f nits (estimated)\n",
           NUMBER("DutyPercent"), NUMBER("CurrentMa"),
           values_flag(values, "CurrentMeasured") ? "measured" : "estimated", NUMBER("Nits"));
    if (values_flag(values, "Simulated"))
        printf("  Simulated    the lamp is %s\n", NUMBER("SimulatedMeanMa") > 0 ? "lit" : "dark");
    if (!isnan(NUMBER("TemperatureC")))
        printf("  Temperature  %.1f C (%.0f s ago)\n", NUMBER("TemperatureC"),
               NUMBER("TemperatureAgeS"));
    printf("  Lamp life    %.1f of %.0f h (%.1f %%); strikes: %.0f, of which %.0f failed\n",
           NUMBER("LampHours"), NUMBER("LampLifeHours"), NUMBER("LampLifePercent"),
           NUMBER("Strikes"), NUMBER("FailedStrikes"));
    print_life_left(values);
    print_past_faults(TEXT("RecentFaults"));
    if (NUMBER("Overruns") > 0)
        printf("  Overruns     %.0f, where a power-sequence delay (T2 or T3) was too long\n",
               NUMBER("Overruns"));
    print_items("Read back", TEXT("ReadBack"));
    print_items("Unverified", TEXT("Unverified"));
    print_items("Cannot see", TEXT("Unobserved"));
    print_warnings(values);
}

static void print_window(const char *label, double min_ms, double max_ms)
{
    if (isnan(max_ms))
        printf("  %-28s%g ms or more (profile)\n", label, min_ms);
    else
        printf("  %-28s%g-%g ms (profile)\n", label, min_ms, max_ms);
}

static void print_limit(const struct values *values, const char *label, const char *number,
                        const char *unit, const char *source)
{
    printf("  %-28s%g %s (%s)\n", label, NUMBER(number), unit,
           limit_source_for_people(TEXT(source)));
}

static void print_limits(const struct values *values)
{
    printf("%s: %s\n", TEXT("Name"), TEXT("Panel"));
    print_limit(values, "min_current", "MinCurrentMa", "mA", "MinCurrentSource");
    print_limit(values, "max_current", "MaxCurrentMa", "mA", "MaxCurrentSource");
    print_limit(values, "min_duty", "MinDutyPercent", "%", "MinDutySource");
    print_limit(values, "max_duty", "MaxDutyPercent", "%", "MaxDutySource");
    printf("  Floor (0 %%)                 code 0x%02x, %.0f nits (estimated), set by %s\n",
           (unsigned int)NUMBER("FloorCode"), NUMBER("MinNits"), TEXT("FloorRule"));
    printf("  Ceiling (100 %%)             code 0x%02x, %.0f nits (estimated), set by %s\n",
           (unsigned int)NUMBER("CeilingCode"), NUMBER("MaxNits"), TEXT("CeilingRule"));
    print_window("T1 VDD rise", 0, NUMBER("T1MaxMs"));
    print_window(values_flag(values, "T2AfterRise") ? "T2 VDD risen to video" : "T2 VDD to video",
                 NUMBER("T2MinMs"), NUMBER("T2MaxMs"));
    print_window("T3 video off to VDD off", NUMBER("T3MinMs"), NUMBER("T3MaxMs"));
    print_limit(values, "T4 VDD off time", "T4MinMs", "ms or more", "T4Source");
    print_limit(values, "T5 video to lamp", "T5MinMs", "ms or more", "T5Source");
    print_limit(values, "T6 lamp off to video off", "T6MinMs", "ms or more", "T6Source");
    print_window("T7 VDD fall", 0, NUMBER("T7MaxMs"));
    if (*TEXT("Assumed"))
        printf("  Assumed by the profile      %s\n", TEXT("Assumed"));
}

static int show(struct cli *cli, enum values_part part, void (*print)(const struct values *values))
{
    CLEANUP(values_deinit) struct values values = {0};
    const int status = client_read_display(cli, &values);

    if (status == EXIT_SUCCESS && cli->json)
        values_print_json(&values, part, &(struct json){0});
    else if (status == EXIT_SUCCESS)
        print(&values);
    return status;
}

int command_status(struct cli *cli)
{
    return show(cli, VALUES_STATUS, print_status);
}

int command_limits(struct cli *cli)
{
    return show(cli, VALUES_LIMITS, print_limits);
}

int command_list(struct cli *cli)
{
    CLEANUP(displays_deinit) struct displays displays = {0};
    struct json json = {0};
    const int status = selection_read(cli, &displays);

    if (displays.count == 0)
        return status;
    if (cli->json)
        json_open(&json, NULL, '[');
    else
        printf("%-12s %-18s %-11s %-14s %s\n", "NAME", "PANEL", "INVERTER", "STATE", "BRIGHTNESS");
    for (const struct values *values = displays.of; values < displays.of + displays.count; values++)
        if (cli->json)
            values_print_json(values, VALUES_STATUS, &json);
        else
            printf("%-12s %-18s %-11s %-14s %g %%\n", TEXT("Name"), TEXT("Panel"), TEXT("Inverter"),
                   TEXT("State"), NUMBER("Brightness"));
    if (cli->json)
        json_close(&json, ']');
    return status;
}
