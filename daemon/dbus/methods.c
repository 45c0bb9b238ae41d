/* The methods of the Manager and Display interfaces. */
#include "config/estimate.h"
#include "daemon/dbus/access.h"
#include "daemon/dbus/connection.h"
#include "daemon/dbus/replies.h"
#include "daemon/display/display.h"
#include "paths.h"

#include <math.h>

#define invalid(error, ...) sd_bus_error_setf(error, SD_BUS_ERROR_INVALID_ARGS, __VA_ARGS__)

static int read_amount(sd_bus_message *call, double *amount, uint32_t *fade_ms, sd_bus_error *error)
{
    const int r = sd_bus_message_read(call, "du", amount, fade_ms);

    if (r < 0)
        return r;
    if (!isfinite(*amount))
        return invalid(error, "%g is not a finite number; give one, such as 40 in 0-100 %%",
                       *amount);
    if (*fade_ms > FADE_MAX_MS)
        return invalid(error, "a fade of %u ms is out of range; use 0-%d ms", *fade_ms,
                       FADE_MAX_MS);
    return 0;
}

static int apply_level(struct display *display, sd_bus_message *call, uint16_t level,
                       uint32_t fade_ms, sd_bus_error *error)
{
    const struct waiter waiter = {
        .call = call, .display = display, .what = WAIT_LEVEL, .level = level};
    const int r = fade_ms > 0 ? sd_bus_reply_method_return(call, "d", level_to_percent(level))
                              : waiter_add(display->daemon, waiter, error);

    if (r < 0)
        return r;
    display_set_level(display, level, fade_ms, "user");
    return 1;
}

static int set_brightness(struct display *display, sd_bus_message *call, sd_bus_error *error)
{
    double percent;
    uint32_t fade_ms;
    const int r = read_amount(call, &percent, &fade_ms, error);

    if (r < 0)
        return r;
    if (percent < 0 || percent > 100)
        return invalid(error, "%g %% is out of range; use 0-100 %%", percent);
    return apply_level(display, call, level_from_percent(percent), fade_ms, error);
}

static int step_brightness(struct display *display, sd_bus_message *call, sd_bus_error *error)
{
    double delta;
    uint32_t fade_ms;
    const int r = read_amount(call, &delta, &fade_ms, error);

    if (r < 0)
        return r;
    return apply_level(display, call, level_add(display->controller.fade.target, delta), fade_ms,
                       error);
}

/* The range is checked as it is shown, to `decimals`, so that both of its ends are accepted. */
static int set_estimate(struct display *display, sd_bus_message *call, curve_measure measure,
                        const char *unit, int decimals, sd_bus_error *error)
{
    const struct limits *limits = &display->config->limits;
    const double low = measure(display->config, limits->floor_step);
    const double high = measure(display->config, limits->ceiling_step);
    const double half_digit = 0.5 / pow(10, decimals);
    double amount;
    uint32_t fade_ms;
    const int r = read_amount(call, &amount, &fade_ms, error);

    if (r < 0)
        return r;
    if (amount < low - half_digit || amount > high + half_digit)
        return invalid(error,
                       "%g %s is out of range; this display permits %.*f-%.*f %s (estimated)",
                       amount, unit, decimals, low, decimals, high, unit);

    const uint16_t step = curve_find(limits, measure, display->config, amount);
    return apply_level(display, call, curve_level(limits, step), fade_ms, error);
}

static int set_luminance(struct display *display, sd_bus_message *call, sd_bus_error *error)
{
    return set_estimate(display, call, estimate_nits, "nits", 0, error);
}

static int set_current(struct display *display, sd_bus_message *call, sd_bus_error *error)
{
    return set_estimate(display, call, estimate_ma, "mA", 2, error);
}

static int request(struct display *display, sd_bus_message *call, enum target target,
                   sd_bus_error *error)
{
    const struct waiter waiter = {
        .call = call, .display = display, .what = WAIT_TARGET, .target = target};
    const int r = waiter_add(display->daemon, waiter, error);

    if (r < 0)
        return r;
    if (target != display->controller.wanted.request)
        waiters_override(display, target);
    controller_request(&display->controller, target);
    daemon_wake(display->daemon);
    return 1;
}

static int set_power(struct display *display, sd_bus_message *call, sd_bus_error *error)
{
    int on;
    const int r = sd_bus_message_read(call, "b", &on);

    return r < 0 ? r : request(display, call, on ? TARGET_LIT : TARGET_OFF, error);
}

static int set_lamp(struct display *display, sd_bus_message *call, sd_bus_error *error)
{
    const bool powered = display->controller.wanted.request != TARGET_OFF;
    int on;
    const int r = sd_bus_message_read(call, "b", &on);

    if (r < 0)
        return r;
    if (on && !powered)
        return sd_bus_error_set(error, ERROR_PANEL_OFF,
                                "the panel is off, and the lamp cannot run without it; "
                                "run 'inverterctl on'");
    return request(display, call, on ? TARGET_LIT : powered ? TARGET_BLANK : TARGET_OFF, error);
}

static int done(struct display *display, sd_bus_message *call)
{
    daemon_hurry(display->daemon);
    return sd_bus_reply_method_return(call, "") < 0 ? -EIO : 1;
}

static int clear_fault(struct display *display, sd_bus_message *call, sd_bus_error *error UNUSED)
{
    controller_clear_fault(&display->controller);
    return done(display, call);
}

static int reset_lamp(struct display *display, sd_bus_message *call, sd_bus_error *error UNUSED)
{
    saver_reset_lamp(display);
    return done(display, call);
}

static int simulate(struct display *display, sd_bus_message *call, sd_bus_error *error)
{
    char known[256] = "";
    const char *name;
    const int r = sd_bus_message_read(call, "s", &name);

    if (r < 0)
        return r;
    if (!display->board)
        return sd_bus_error_set(error, ERROR_NOT_SIMULATED,
                                "this display is real; faults go only into 'inverterd --simulate'");
    for (enum sim_event event = 0; event < SIM_EVENT_COUNT; event++) {
        if (text_equal(name, sim_event_names[event])) {
            sim_board_inject(display->board, event);
            return done(display, call);
        }
        TEXT_ADD(known, "%s%s", *known ? ", " : "", sim_event_names[event]);
    }
    return invalid(error, "there is no such event; use one of %s", known);
}

static int append_change(void *reply, struct change change)
{
    return sd_bus_message_append(reply, "(tsu)", (uint64_t)change.time_us,
                                 signal_name((enum signal)change.signal), (uint32_t)change.value);
}

static int on_get_trace(sd_bus_message *call, void *context, sd_bus_error *error UNUSED)
{
    const struct display *display = context;
    CLEANUP(sd_bus_message_unrefp) sd_bus_message *reply = NULL;
    int r = sd_bus_message_new_method_return(call, &reply);

    if (r >= 0)
        r = sd_bus_message_open_container(reply, 'a', "(tsu)");
    if (r >= 0)
        r = trace_visit(display->trace, append_change, reply);
    if (r >= 0)
        r = sd_bus_message_close_container(reply);
    return r < 0 ? r : sd_bus_send(NULL, reply, NULL);
}

static const struct guarded {
    const char *member;
    enum privilege privilege;
    int (*run)(struct display *display, sd_bus_message *call, sd_bus_error *error);
} guarded_methods[] = {
    {"SetBrightness", PRIVILEGE_CONTROL, set_brightness},
    {"StepBrightness", PRIVILEGE_CONTROL, step_brightness},
    {"SetLuminance", PRIVILEGE_CONTROL, set_luminance},
    {"SetCurrent", PRIVILEGE_CONTROL, set_current},
    {"SetPower", PRIVILEGE_CONTROL, set_power},
    {"SetLamp", PRIVILEGE_CONTROL, set_lamp},
    {"ClearFault", PRIVILEGE_MAINTAIN, clear_fault},
    {"ResetLamp", PRIVILEGE_MAINTAIN, reset_lamp},
    {"Simulate", PRIVILEGE_MAINTAIN, simulate},
};

/* sd-bus sends only the members of the vtable here, and each of those has a row. */
static const struct guarded *guarded_for(sd_bus_message *call)
{
    const struct guarded *method = guarded_methods;

    while (method < &guarded_methods[ARRAY_SIZE(guarded_methods) - 1] &&
           !text_equal(method->member, sd_bus_message_get_member(call)))
        method++;
    return method;
}

/* The display is looked up again, since a reload may have come while the call awaited access. */
static int run_guarded(struct daemon *daemon, sd_bus_message *call, sd_bus_error *error)
{
    struct display *display = bus_find_display(daemon, sd_bus_message_get_path(call));

    if (!display)
        return sd_bus_error_set(error, SD_BUS_ERROR_UNKNOWN_OBJECT, "the display has been removed");
    return guarded_for(call)->run(display, call, error);
}

static int on_guarded(sd_bus_message *call, void *context, sd_bus_error *error)
{
    const struct display *display = context;

    return access_request(display->daemon, call, guarded_for(call)->privilege, run_guarded, error);
}

static int reload(struct daemon *daemon, sd_bus_message *call, sd_bus_error *error)
{
    const int r =
        waiter_add(daemon, (struct waiter){.call = call, .what = WAIT_NEXT_RELOAD}, error);

    if (r < 0)
        return r;
    display_set_request_reload(daemon);
    return 1;
}

static int on_reload(sd_bus_message *call, void *daemon, sd_bus_error *error)
{
    return access_request(daemon, call, PRIVILEGE_MAINTAIN, reload, error);
}

static int get_version(sd_bus *bus UNUSED, const char *path UNUSED, const char *interface UNUSED,
                       const char *property UNUSED, sd_bus_message *reply, void *context UNUSED,
                       sd_bus_error *error UNUSED)
{
    return sd_bus_message_append(reply, "s", VERSION);
}

/* UNPRIVILEGED turns off sd-bus's own check, which blocks. Ours is in access.c. */
#define METHOD(...) SD_BUS_METHOD_WITH_NAMES(__VA_ARGS__, SD_BUS_VTABLE_UNPRIVILEGED)
#define BARE_METHOD(member, handler)                                                               \
    SD_BUS_METHOD(member, "", "", handler, SD_BUS_VTABLE_UNPRIVILEGED)
#define LEVEL_METHOD(member, amount)                                                               \
    METHOD(member, "du", SD_BUS_PARAM(amount) SD_BUS_PARAM(fade_ms), "d", SD_BUS_PARAM(accepted),  \
           on_guarded)

const sd_bus_vtable display_vtable[] = {
    SD_BUS_VTABLE_START(0),
    LEVEL_METHOD("SetBrightness", percent),
    LEVEL_METHOD("StepBrightness", delta),
    LEVEL_METHOD("SetLuminance", nits),
    LEVEL_METHOD("SetCurrent", milliamps),
    METHOD("SetPower", "b", SD_BUS_PARAM(on), "", , on_guarded),
    METHOD("SetLamp", "b", SD_BUS_PARAM(on), "", , on_guarded),
    BARE_METHOD("ClearFault", on_guarded),
    BARE_METHOD("ResetLamp", on_guarded),
    METHOD("Simulate", "s", SD_BUS_PARAM(event), "", , on_guarded),
    METHOD("GetTrace", "", , "a(tsu)", SD_BUS_PARAM(changes), on_get_trace),
    SD_BUS_SIGNAL_WITH_NAMES("BrightnessChanged", "ds", SD_BUS_PARAM(percent) SD_BUS_PARAM(cause),
                             0),
    SD_BUS_VTABLE_END,
};

const sd_bus_vtable manager_vtable[] = {
    SD_BUS_VTABLE_START(0),
    BARE_METHOD("Reload", on_reload),
    SD_BUS_PROPERTY("Version", "s", get_version, 0, SD_BUS_VTABLE_PROPERTY_CONST),
    SD_BUS_VTABLE_END,
};
