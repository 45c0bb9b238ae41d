#include "daemon/dbus/manager.h"

#include "base/cleanup.h"
#include "base/dbus.h"
#include "paths.h"

#include <limits.h>

static int refuse_during_trial(const struct manager *manager, sd_bus_error *error)
{
    return sd_bus_error_setf(error, ERROR_BUSY,
                             "'inverterctl setup' is trying a config; finish it, or end it, which "
                             "also reloads. 'busctl status %s' shows its process",
                             manager->trial_owner);
}

static int reply_after_reload(struct manager *manager, sd_bus_message *call, sd_bus_error *error)
{
    const int r = replies_add(manager->replies,
                              (struct reply){.call = call, .what = WAIT_NEXT_RELOAD}, error);

    if (r < 0)
        return r;
    reload_request(manager->reload);
    return 1;
}

static int run_reload(void *context, sd_bus_message *call, sd_bus_error *error)
{
    struct manager *manager = context;

    return *manager->trial_owner ? refuse_during_trial(manager, error)
                                 : reply_after_reload(manager, call, error);
}

static void end_trial(struct manager *manager)
{
    manager->owner_left = sd_bus_slot_unref(manager->owner_left);
    manager->owner_checked = sd_bus_slot_unref(manager->owner_checked);
    *manager->trial_owner = '\0';
    trial_end(manager->reload->trial);
}

/* A unique name changes its owner only when that leaves. Only the bus itself broadcasts this. */
static int on_owner_changed(sd_bus_message *signal, void *manager, sd_bus_error *error UNUSED)
{
    if (!sd_bus_message_get_destination(signal))
        end_trial(manager);
    return 0;
}

static int on_watch_reply(sd_bus_message *reply, void *manager, sd_bus_error *error UNUSED)
{
    if (sd_bus_message_is_method_error(reply, NULL))
        end_trial(manager);
    return 0;
}

/* sd_bus_track would block. The second call finds an owner that left before the match was made. */
static int watch_owner(struct manager *manager, sd_bus *bus, const char *owner)
{
    char match[160];

    TEXT_SET(manager->trial_owner, "%s", owner);
    TEXT_SET(match, OWNER_MATCH("%s"), owner);
    const int r = sd_bus_add_match_async(bus, &manager->owner_left, match, on_owner_changed,
                                         on_watch_reply, manager);
    return r < 0 ? r
                 : sd_bus_call_method_async(bus, &manager->owner_checked, "org.freedesktop.DBus",
                                            "/org/freedesktop/DBus", "org.freedesktop.DBus",
                                            "GetNameOwner", on_watch_reply, manager, "s", owner);
}

static const char *sender_of(sd_bus_message *call)
{
    return sd_bus_message_get_sender(call) ?: "";
}

static bool another_has_a_trial(const struct manager *manager, sd_bus_message *call)
{
    return *manager->trial_owner && !text_equal(manager->trial_owner, sender_of(call));
}

static int run_try_config(void *context, sd_bus_message *call, sd_bus_error *error)
{
    struct manager *manager = context;
    const char *config, *display;
    int r = sd_bus_message_read(call, "ss", &config, &display);

    if (r < 0)
        return r;
    if (another_has_a_trial(manager, call))
        return refuse_during_trial(manager, error);
    if (!*manager->trial_owner)
        r = watch_owner(manager, sd_bus_message_get_bus(call), sender_of(call));
    if (r >= 0)
        r = trial_set_config(manager->reload->trial, config, display);
    if (r >= 0)
        return reply_after_reload(manager, call, error);
    end_trial(manager);
    return r;
}

static int run_end_trial(void *context, sd_bus_message *call, sd_bus_error *error)
{
    struct manager *manager = context;

    if (another_has_a_trial(manager, call))
        return refuse_during_trial(manager, error);
    end_trial(manager);
    return reply_after_reload(manager, call, error);
}

static int on_reload(sd_bus_message *call, void *context, sd_bus_error *error)
{
    struct manager *manager = context;

    return access_request(manager->access, call, PRIVILEGE_MAINTAIN, run_reload, manager, error);
}

static int on_try_config(sd_bus_message *call, void *context, sd_bus_error *error)
{
    struct manager *manager = context;

    return access_request(manager->access, call, PRIVILEGE_CONFIGURE, run_try_config, manager,
                          error);
}

static int on_end_trial(sd_bus_message *call, void *context, sd_bus_error *error)
{
    struct manager *manager = context;

    return access_request(manager->access, call, PRIVILEGE_CONFIGURE, run_end_trial, manager,
                          error);
}

/* A client has a working directory of its own. */
static int append_path(sd_bus_message *reply, const char *path)
{
    CLEANUP(freep) char *directory = *path && *path != '/' ? get_current_dir_name() : NULL;
    char absolute[PATH_MAX], escaped[PATH_MAX];

    TEXT_SET(absolute, "%s%s%s", directory ?: "", directory ? "/" : "", path);
    return sd_bus_message_append(reply, "s", text_escape(escaped, sizeof(escaped), absolute));
}

static int get_property(sd_bus *bus UNUSED, const char *path UNUSED, const char *interface UNUSED,
                        const char *property, sd_bus_message *reply, void *context,
                        sd_bus_error *error UNUSED)
{
    const struct manager *manager = context;
    const struct display_sources sources = display_set_sources(manager->reload->set);

    if (text_equal(property, "ConfigFile"))
        return append_path(reply, sources.config_file);
    if (text_equal(property, "PanelDir"))
        return append_path(reply, sources.panel_dir);
    if (text_equal(property, "SimulatedPanel"))
        return sd_bus_message_append(reply, "s", sources.simulated_panel);
    return sd_bus_message_append(reply, "s", VERSION);
}

#define CONSTANT(name) SD_BUS_PROPERTY(name, "s", get_property, 0, SD_BUS_VTABLE_PROPERTY_CONST)

static const sd_bus_vtable manager_vtable[] = {
    SD_BUS_VTABLE_START(0),
    BARE_METHOD("Reload", on_reload),
    METHOD("TryConfig", "ss", SD_BUS_PARAM(config) SD_BUS_PARAM(display), "", , on_try_config),
    BARE_METHOD("EndTrial", on_end_trial),
    CONSTANT("Version"),
    CONSTANT("ConfigFile"),
    CONSTANT("PanelDir"),
    CONSTANT("SimulatedPanel"),
    SD_BUS_VTABLE_END,
};

int manager_attach(struct manager *manager, sd_bus *bus)
{
    return sd_bus_add_object_vtable(bus, NULL, MANAGER_PATH, MANAGER_INTERFACE, manager_vtable,
                                    manager);
}

void manager_detach(struct manager *manager)
{
    end_trial(manager);
}
