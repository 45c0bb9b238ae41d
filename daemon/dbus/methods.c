#include "daemon/dbus/methods.h"

#include "config/estimate.h"
#include "core/fade.h"

#include <math.h>

#define invalid(error, ...) sd_bus_error_setf(error, SD_BUS_ERROR_INVALID_ARGS, __VA_ARGS__)

/* A call to a display, from a caller who may make it. */
struct call {
    sd_bus_message *message;
    struct display *display;
    struct replies *replies;
};

static const struct inverter_settings *card_of(const struct call *call)
{
    return &display_config(call->display)->settings.inverter;
}

static int read_amount(const struct call *call, double *amount, uint32_t *fade_ms,
                       sd_bus_error *error)
{
    const int r = sd_bus_message_read(call->message, "du", amount, fade_ms);

    if (r < 0)
        return r;
    if (!inverter_can_dim(card_of(call)))
        return sd_bus_error_set(error, ERROR_NOT_SUPPORTED,
                                "this card has no dimming (inverter = on-off); it can only be "
                                "turned on and off");
    if (!isfinite(*amount))
        return invalid(error, "%g is not a finite number; give one, such as 40 in 0-100 %%",
                       *amount);
    if (*fade_ms > FADE_MAX_MS)
        return invalid(error, "a fade of %u ms is out of range; use 0-%d ms", *fade_ms,
                       FADE_MAX_MS);
    return 0;
}

/* Replies at once if there is a fade, and otherwise when the inverter has been written. */
static int reply_with_level(const struct call *call, uint16_t level, uint32_t fade_ms,
                            sd_bus_error *error)
{
    const struct reply reply = {
        .call = call->message, .display = call->display, .what = WAIT_LEVEL, .level = level};

    return fade_ms > 0 ? sd_bus_reply_method_return(call->message, "d", level_to_percent(level))
                       : replies_add(call->replies, reply, error);
}

static int apply_level(const struct call *call, uint16_t level, uint32_t fade_ms,
                       sd_bus_error *error)
{
    const int r = reply_with_level(call, level, fade_ms, error);

    if (r < 0)
        return r;
    display_request_level(call->display, level, fade_ms, "user");
    return 1;
}

/* Returns the level, or an error. */
static int read_percent(const struct call *call, uint32_t *fade_ms, sd_bus_error *error)
{
    double percent;
    const int r = read_amount(call, &percent, fade_ms, error);

    if (r < 0)
        return r;
    if (percent < 0 || percent > 100)
        return invalid(error, "%g %% is out of range; use 0-100 %%", percent);
    return level_from_percent(percent);
}

static int set_brightness(const struct call *call, sd_bus_error *error)
{
    uint32_t fade_ms = 0;
    const int level = read_percent(call, &fade_ms, error);

    return level < 0 ? level : apply_level(call, (uint16_t)level, fade_ms, error);
}

static int dim(const struct call *call, sd_bus_error *error)
{
    uint32_t fade_ms = 0;
    const int level = read_percent(call, &fade_ms, error);
    const int r = level < 0 ? level : reply_with_level(call, (uint16_t)level, fade_ms, error);

    if (r < 0)
        return r;
    display_dim(call->display, level, fade_ms);
    return 1;
}

static int undim(const struct call *call, sd_bus_error *error)
{
    const int r = reply_with_level(call, display_level(call->display), 0, error);

    if (r < 0)
        return r;
    display_dim(call->display, -1, 0);
    return 1;
}

static int step_brightness(const struct call *call, sd_bus_error *error)
{
    double delta;
    uint32_t fade_ms;
    const int r = read_amount(call, &delta, &fade_ms, error);

    if (r < 0)
        return r;
    return apply_level(call, level_add(display_level(call->display), delta), fade_ms, error);
}

/* The range is checked as it is shown, to `decimals`, so that both of its ends are accepted. */
static int set_estimate(const struct call *call, curve_measure measure, const char *unit,
                        int decimals, sd_bus_error *error)
{
    const struct display_config *config = display_config(call->display);
    const struct limits *limits = &config->limits;
    const double low = measure(config, limits->floor_step);
    const double high = measure(config, limits->ceiling_step);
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

    const uint32_t step = curve_find(limits, measure, config, amount);
    return apply_level(call, curve_level(limits, step), fade_ms, error);
}

static int set_luminance(const struct call *call, sd_bus_error *error)
{
    return set_estimate(call, estimate_nits, "nits", 0, error);
}

static int set_current(const struct call *call, sd_bus_error *error)
{
    return set_estimate(call, estimate_ma, "mA", 2, error);
}

static int request_target(const struct call *call, enum target target, sd_bus_error *error)
{
    const struct reply reply = {
        .call = call->message, .display = call->display, .what = WAIT_TARGET, .target = target};

    if (target != TARGET_LIT && card_of(call)->dim_only)
        return sd_bus_error_set(error, ERROR_NOT_SUPPORTED,
                                "this wiring only dims (lamp_gpio = none, with no off_code); turn "
                                "the lamp off with whatever enables it");

    const int r = replies_add(call->replies, reply, error);

    if (r < 0)
        return r;
    if (target != display_target(call->display))
        replies_override(call->replies, call->display, target);
    display_request_target(call->display, target);
    return 1;
}

static int set_power(const struct call *call, sd_bus_error *error)
{
    int on;
    const int r = sd_bus_message_read(call->message, "b", &on);

    return r < 0 ? r : request_target(call, on ? TARGET_LIT : TARGET_OFF, error);
}

/* It goes by the request, not the state, so that a second call reverses a sequence. */
static int toggle_power(const struct call *call, sd_bus_error *error)
{
    return request_target(
        call, display_target(call->display) == TARGET_LIT ? TARGET_OFF : TARGET_LIT, error);
}

static int set_lamp(const struct call *call, sd_bus_error *error)
{
    const bool powered = display_target(call->display) != TARGET_OFF;
    int on;
    const int r = sd_bus_message_read(call->message, "b", &on);

    if (r < 0)
        return r;
    if (on && !powered)
        return sd_bus_error_set(error, ERROR_PANEL_OFF,
                                "the panel is off, and the lamp cannot run without it; "
                                "run 'inverterctl on'");
    return request_target(call, on ? TARGET_LIT : powered ? TARGET_BLANK : TARGET_OFF, error);
}

static int reply_empty(const struct call *call)
{
    return sd_bus_reply_method_return(call->message, "") < 0 ? -EIO : 1;
}

static int clear_fault(const struct call *call, sd_bus_error *error UNUSED)
{
    display_clear_fault(call->display);
    return reply_empty(call);
}

static int reset_lamp(const struct call *call, sd_bus_error *error UNUSED)
{
    display_reset_lamp(call->display);
    return reply_empty(call);
}

static int reset_ambient(const struct call *call, sd_bus_error *error UNUSED)
{
    display_reset_ambient(call->display);
    return reply_empty(call);
}

static int simulate(const struct call *call, sd_bus_error *error)
{
    struct phrase known;
    const char *name;
    int r = sd_bus_message_read(call->message, "s", &name);

    if (r < 0)
        return r;
    r = display_simulate(call->display, name, &known);
    if (r == -EOPNOTSUPP)
        return sd_bus_error_set(error, ERROR_NOT_SIMULATED,
                                "this display is real; faults go only into 'inverterd --simulate'");
    return r < 0 ? invalid(error, "there is no such event; use one of %s", known.text)
                 : reply_empty(call);
}

static int append_change(void *reply, struct change change)
{
    return sd_bus_message_append(reply, "(tsu)", (uint64_t)change.time_us,
                                 signal_name((enum signal)change.signal), (uint32_t)change.value);
}

static struct display *display_of(const struct methods *methods, sd_bus_message *call)
{
    return objects_find_display(methods->objects, sd_bus_message_get_path(call));
}

static int on_get_trace(sd_bus_message *call, void *context, sd_bus_error *error UNUSED)
{
    const struct display *display = display_of(context, call);
    CLEANUP(sd_bus_message_unrefp) sd_bus_message *reply = NULL;
    int r = sd_bus_message_new_method_return(call, &reply);

    if (r >= 0)
        r = sd_bus_message_open_container(reply, 'a', "(tsu)");
    if (r >= 0)
        r = trace_visit(display_trace(display), append_change, reply);
    if (r >= 0)
        r = sd_bus_message_close_container(reply);
    return r < 0 ? r : sd_bus_send(NULL, reply, NULL);
}

static const struct guarded {
    const char *member;
    enum privilege privilege;
    int (*run)(const struct call *call, sd_bus_error *error);
} guarded_methods[] = {
    {"SetBrightness", PRIVILEGE_CONTROL, set_brightness},
    {"StepBrightness", PRIVILEGE_CONTROL, step_brightness},
    {"SetLuminance", PRIVILEGE_CONTROL, set_luminance},
    {"SetCurrent", PRIVILEGE_CONTROL, set_current},
    {"Dim", PRIVILEGE_CONTROL, dim},
    {"Undim", PRIVILEGE_CONTROL, undim},
    {"ResetAmbient", PRIVILEGE_CONTROL, reset_ambient},
    {"SetPower", PRIVILEGE_CONTROL, set_power},
    {"TogglePower", PRIVILEGE_CONTROL, toggle_power},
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
static int run_guarded(void *context, sd_bus_message *message, sd_bus_error *error)
{
    struct methods *methods = context;
    const struct call call = {
        .message = message, .display = display_of(methods, message), .replies = methods->replies};

    if (!call.display)
        return sd_bus_error_set(error, SD_BUS_ERROR_UNKNOWN_OBJECT, "the display has been removed");
    return guarded_for(message)->run(&call, error);
}

static int on_guarded(sd_bus_message *call, void *context, sd_bus_error *error)
{
    struct methods *methods = context;

    return access_request(methods->access, call, guarded_for(call)->privilege, run_guarded, methods,
                          error);
}

#define LEVEL_METHOD(member, amount)                                                               \
    METHOD(member, "du", SD_BUS_PARAM(amount) SD_BUS_PARAM(fade_ms), "d", SD_BUS_PARAM(accepted),  \
           on_guarded)

static const sd_bus_vtable display_vtable[] = {
    SD_BUS_VTABLE_START(0),
    LEVEL_METHOD("SetBrightness", percent),
    LEVEL_METHOD("StepBrightness", delta),
    LEVEL_METHOD("SetLuminance", nits),
    LEVEL_METHOD("SetCurrent", milliamps),
    LEVEL_METHOD("Dim", percent),
    METHOD("Undim", "", , "d", SD_BUS_PARAM(percent), on_guarded),
    BARE_METHOD("ResetAmbient", on_guarded),
    METHOD("SetPower", "b", SD_BUS_PARAM(on), "", , on_guarded),
    BARE_METHOD("TogglePower", on_guarded),
    METHOD("SetLamp", "b", SD_BUS_PARAM(on), "", , on_guarded),
    BARE_METHOD("ClearFault", on_guarded),
    BARE_METHOD("ResetLamp", on_guarded),
    METHOD("Simulate", "s", SD_BUS_PARAM(event), "", , on_guarded),
    METHOD("GetTrace", "", , "a(tsu)", SD_BUS_PARAM(changes), on_get_trace),
    SD_BUS_SIGNAL_WITH_NAMES("BrightnessChanged", "ds", SD_BUS_PARAM(percent) SD_BUS_PARAM(cause),
                             0),
    SD_BUS_VTABLE_END,
};

static int find_methods(sd_bus *bus UNUSED, const char *path, const char *interface UNUSED,
                        void *context, void **found, sd_bus_error *error UNUSED)
{
    const struct methods *methods = context;

    *found = context;
    return objects_find_display(methods->objects, path) != NULL;
}

int methods_attach(struct methods *methods, sd_bus *bus)
{
    return sd_bus_add_fallback_vtable(bus, NULL, DISPLAYS_PATH, DISPLAY_INTERFACE, display_vtable,
                                      find_methods, methods);
}
