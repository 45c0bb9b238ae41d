#include "daemon/input/input.h"

#include "base/cleanup.h"

#define ID_INPUT "34c7e9a10b5f4d268ea3f60d9b1c85e7"
#define REOPEN_US (2 * SECOND)

static const struct input_kind *const kinds[INPUT_COUNT] = {
    &input_connector, &input_lid, &input_keys, &input_backlight, &input_light, &input_led,
};

static int on_event(sd_event_source *source UNUSED, int fd UNUSED, uint32_t events UNUSED,
                    void *context)
{
    struct input *input = context;

    input->due_us = 0;
    daemon_wake(input->display->daemon);
    return 0;
}

int input_watch(struct input *input, int fd, uint32_t events, sd_event_source **source)
{
    const int r =
        sd_event_add_io(input->display->daemon->event, source, fd, events, on_event, input);

    if (r < 0) {
        close(fd);
        return r;
    }
    sd_event_source_set_io_fd_own(*source, true);
    input_rearm(*source);
    return 0;
}

void input_rearm(sd_event_source *source)
{
    sd_event_source_set_enabled(source, SD_EVENT_ONESHOT);
}

static void stop(struct input **input)
{
    if (*input)
        (*input)->kind->close(*input);
    free(TAKE(*input));
}

void inputs_stop(struct display *display)
{
    for (size_t i = 0; i < INPUT_COUNT; i++)
        stop(&display->inputs.of[i]);
}

void inputs_configure(struct display *display)
{
    for (size_t i = 0; i < INPUT_COUNT; i++) {
        const struct key *key = &settings_keys[key_index(settings_keys, kinds[i]->key)];
        const char *field = (const char *)&display->config->settings + key->offset;
        const char *setting = key->type != &type_switch               ? field
                              : *(const int64_t *)(const void *)field ? "on"
                                                                      : "";
        struct input **input = &display->inputs.of[i];

        if (*input && text_equal((*input)->setting, setting))
            continue;
        stop(input);
        if (*setting && (*input = calloc(1, kinds[i]->size))) {
            **input = (struct input){kinds[i], display};
            TEXT_SET((*input)->setting, "%s", setting);
        }
    }
}

static void describe_failure(const struct input *input, char *text, size_t size)
{
    text_append(text, size, "%s = %.60s does not work: %s; %s", input->kind->key, input->setting,
                strerror(input->error == INPUT_WAITING ? ENODEV : -input->error),
                input->kind->remedy);
}

static void run(struct input *input, uint64_t now_us)
{
    struct display *display = input->display;
    const struct log_subject subject = {display->config->name, ID_INPUT, NULL};
    const int before = input->error;
    char text[400] = "";
    int r = input->is_open ? 0 : input->kind->open(input);

    input->is_open = r >= 0;
    input->due_us = NEVER;
    if (r >= 0)
        r = input->kind->poll(input, now_us);
    input->error = MIN(r, 0);
    if (r < 0 && r != INPUT_WAITING) {
        input->kind->close(input);
        input->is_open = false;
        input->due_us = now_us + REOPEN_US;
    }

    if (input->error == before)
        return;
    if (r < 0)
        describe_failure(input, text, sizeof(text));
    else
        TEXT_SET(text, "%s works again", input->kind->key);
    log_limited(&display->inputs.log_limit, r < 0 ? LOG_WARNING : LOG_NOTICE, subject, "%s", text);
    daemon_wake(display->daemon);
}

static uint64_t due_of(const struct input *input)
{
    if (!input)
        return NEVER;
    return input->is_open && input->kind->needs_poll && input->kind->needs_poll(input)
               ? 0
               : input->due_us;
}

void inputs_update(struct display *display, uint64_t now_us)
{
    for (size_t i = 0; i < INPUT_COUNT; i++)
        if (display->inputs.of[i] && now_us >= due_of(display->inputs.of[i]))
            run(display->inputs.of[i], now_us);
}

uint64_t inputs_due(const struct display *display)
{
    uint64_t due_us = NEVER;

    for (size_t i = 0; i < INPUT_COUNT; i++) {
        const uint64_t input_us = due_of(display->inputs.of[i]);

        due_us = MIN(due_us, input_us);
    }
    return due_us;
}

void inputs_warn(const struct display *display, char *text, size_t size)
{
    for (size_t i = 0; i < INPUT_COUNT; i++) {
        if (display->inputs.of[i] && display->inputs.of[i]->error < 0) {
            describe_failure(display->inputs.of[i], text, size);
            text_append(text, size, "\n");
        }
    }
}
