#include "daemon/input/inputs.h"

#include "base/cleanup.h"
#include "base/file.h"
#include "daemon/input/input.h"

#define ID_INPUT "34c7e9a10b5f4d268ea3f60d9b1c85e7"
/* After a run, an input pauses for this many times as long as the run took. */
#define PAUSE_FACTOR 3
#define WARNING_SIZE (LOOKUP_PROBLEM_SIZE + 128)

static const struct input_kind *const kinds[INPUT_COUNT] = {
    &input_connector, &input_lid,   &input_own_backlight, &input_keys,
    &input_backlight, &input_light, &input_led,           &input_activity,
};

static void stop(struct input **input)
{
    if (*input)
        (*input)->kind->close(*input);
    free(TAKE(*input));
}

static void describe_failure(const struct input *input, char *text, size_t size)
{
    text_append(text, size, "%s = %.60s does not work: %s", input->key, input->setting,
                input->problem);
    if (!input->problem[0])
        text_append(text, size, "%s; %s",
                    strerror(input->error == INPUT_WAITING ? ENODEV : -input->error),
                    file_remedy(input->error, input->kind->remedy));
}

static void report_warnings(const struct display_inputs *entry)
{
    char lines[INPUT_COUNT * WARNING_SIZE] = "";

    for (size_t i = 0; i < INPUT_COUNT; i++) {
        if (entry->of[i] && entry->of[i]->error < 0) {
            describe_failure(entry->of[i], lines, sizeof(lines));
            TEXT_ADD(lines, "\n");
        }
    }
    display_report_input_warnings(entry->display, lines);
}

/* The value of a key that turns an input on, or "" if it is off. */
static void read_setting(const char *name, const struct settings *settings,
                         char text[DEVICE_NAME_SIZE])
{
    const struct key *key = &settings_keys[key_index(settings_keys, name)];
    const void *field = (const char *)settings + key->offset;
    const bool is_number = key->type == &type_switch || key->type == &type_quantity;
    const int64_t number = is_number ? *(const int64_t *)field : 0;

    text_format(text, DEVICE_NAME_SIZE, "%s",
                !is_number                  ? (const char *)field
                : !number                   ? ""
                : key->type == &type_switch ? "on"
                                            : quantity_format(number, key->rule.dimension).text);
}

/* Starts, stops or restarts inputs to match the display's config. */
static void configure(struct display_inputs *entry, struct loop *loop)
{
    for (size_t i = 0; i < INPUT_COUNT; i++) {
        const struct settings *settings = &display_config(entry->display)->settings;
        const char *key = kinds[i]->key;
        struct input **input = &entry->of[i];
        char setting[DEVICE_NAME_SIZE];

        read_setting(key, settings, setting);
        if (!*setting && kinds[i]->other_key)
            read_setting(key = kinds[i]->other_key, settings, setting);
        if (*input && (*input)->key == key && text_equal((*input)->setting, setting))
            continue;
        stop(input);
        if (*setting && (*input = calloc(1, kinds[i]->size))) {
            **input = (struct input){
                .kind = kinds[i], .loop = loop, .display = entry->display, .key = key};
            TEXT_SET((*input)->setting, "%s", setting);
        }
    }
    report_warnings(entry);
}

/* With NULL, a free entry. There is one entry for each display that the set can hold. */
static struct display_inputs *entry_of(struct inputs *inputs, const struct display *display)
{
    struct display_inputs *entry = inputs->displays;

    while (entry->display != display)
        entry++;
    return entry;
}

static void on_event(struct listener *listener, const struct event *event)
{
    struct inputs *inputs = CONTAINER_OF(listener, struct inputs, listener);

    if (event->type == EVENT_ADDED)
        *entry_of(inputs, NULL) = (struct display_inputs){.display = event->display};
    if (event->type == EVENT_ADDED || event->type == EVENT_RECONFIGURED ||
        event->type == EVENT_REWIRED)
        configure(entry_of(inputs, event->display), inputs->loop);
    if (event->type == EVENT_REMOVED) {
        struct display_inputs *entry = entry_of(inputs, event->display);

        for (size_t i = 0; i < INPUT_COUNT; i++)
            stop(&entry->of[i]);
        entry->display = NULL;
    }
}

void inputs_init(struct inputs *inputs, struct loop *loop, struct display_set *set)
{
    *inputs = (struct inputs){.listener.notify = on_event, .loop = loop};
    display_set_listen(set, &inputs->listener);
}

static void run(struct display_inputs *entry, struct input *input, uint64_t now_us)
{
    const struct log_subject subject = {.display = display_config(entry->display)->name,
                                        .id = ID_INPUT};
    const int before = input->error;
    char text[WARNING_SIZE] = "", problem_before[sizeof(input->problem)];

    TEXT_SET(problem_before, "%s", input->problem);
    int r = input->is_open ? 0 : input->kind->open(input);
    input->is_open = r >= 0;
    input->due_us = NEVER;
    if (r >= 0)
        r = input->kind->poll(input, now_us);
    input->error = MIN(r, 0);
    if (r < 0 && r != INPUT_WAITING && !input->kind->stays_open) {
        input->kind->close(input);
        input->is_open = false;
        input->due_us = now_us + INPUT_RETRY_US;
    }
    const uint64_t ended_us = loop_now();
    input->not_before_us = ended_us + PAUSE_FACTOR * (ended_us - now_us);

    if (input->error == before && text_equal(input->problem, problem_before))
        return;
    if (r < 0)
        describe_failure(input, text, sizeof(text));
    else
        TEXT_SET(text, "%s works again", input->key);
    log_limited(&entry->log_limit, r < 0 ? LOG_WARNING : LOG_NOTICE, subject, "%s", text);
    report_warnings(entry);
}

static uint64_t due_of(const struct input *input)
{
    if (!input)
        return NEVER;
    if (input->is_open && input->kind->needs_poll && input->kind->needs_poll(input))
        return input->not_before_us;
    return MAX(input->due_us, input->not_before_us);
}

void inputs_update(struct inputs *inputs)
{
    const uint64_t now_us = loop_now();

    for (struct display_inputs *entry = inputs->displays; entry < inputs->displays + DISPLAYS_MAX;
         entry++)
        for (size_t i = 0; i < INPUT_COUNT; i++)
            if (entry->of[i] && now_us >= due_of(entry->of[i]))
                run(entry, entry->of[i], loop_now());
}

uint64_t inputs_due(const struct inputs *inputs)
{
    uint64_t due_us = NEVER;

    for (size_t display = 0; display < DISPLAYS_MAX; display++) {
        for (size_t i = 0; i < INPUT_COUNT; i++) {
            const uint64_t input_us = due_of(inputs->displays[display].of[i]);

            due_us = MIN(due_us, input_us);
        }
    }
    return due_us;
}
