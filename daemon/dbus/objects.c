#include "daemon/dbus/objects.h"

#include <stdlib.h>
#include <strings.h>

void objects_add(struct objects *objects, struct display *display)
{
    struct object *object = malloc(sizeof(*object));

    if (!object)
        return;
    *object =
        (struct object){.display = display, .path = display_path(display_config(display)->name)};
    objects->of[objects->count++] = object;
}

void objects_remove(struct objects *objects, struct object *object)
{
    for (size_t i = 0; i < objects->count; i++)
        if (objects->of[i] == object)
            objects->of[i] = objects->of[--objects->count];
    free(object);
}

struct object *objects_for_display(const struct objects *objects, const struct display *display)
{
    for (size_t i = 0; i < objects->count; i++)
        if (objects->of[i]->display == display)
            return objects->of[i];
    return NULL;
}

struct display *objects_find_display(const struct objects *objects, const char *path)
{
    if (text_equal(path, DISPLAYS_PATH "/auto"))
        return objects->set->count > 0 ? objects->set->displays[0] : NULL;
    for (size_t i = 0; i < objects->count; i++)
        if (strcasecmp(path, objects->of[i]->path.text) == 0)
            return objects->of[i]->display;
    return NULL;
}

static int find_display(sd_bus *bus UNUSED, const char *path, const char *interface UNUSED,
                        void *objects, void **found, sd_bus_error *error UNUSED)
{
    *found = objects_find_display(objects, path);
    return *found != NULL;
}

/* "auto" is left out, so that nobody counts the first display twice. */
static int list_displays(sd_bus *bus UNUSED, const char *prefix UNUSED, void *context,
                         char ***nodes, sd_bus_error *error UNUSED)
{
    const struct objects *objects = context;
    size_t count = 0;

    *nodes = calloc(objects->count + 1, sizeof(**nodes));
    if (!*nodes)
        return -ENOMEM;
    for (size_t i = 0; i < objects->count; i++)
        if (((*nodes)[count] = strdup(objects->of[i]->path.text)))
            count++;
    return 0;
}

int objects_attach(struct objects *objects, sd_bus *bus)
{
    int r = sd_bus_add_object_manager(bus, NULL, MANAGER_PATH);

    if (r >= 0)
        r = sd_bus_add_fallback_vtable(bus, NULL, DISPLAYS_PATH, DISPLAY_INTERFACE,
                                       properties_vtable(), find_display, objects);
    return r < 0 ? r : sd_bus_add_node_enumerator(bus, NULL, DISPLAYS_PATH, list_displays, objects);
}
