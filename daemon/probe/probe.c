#include "daemon/probe/probe.h"

#include "base/cleanup.h"
#include "base/text.h"
#include "config/input.h"
#include "daemon/probe/desktop.h"
#include "daemon/probe/edid.h"
#include "daemon/probe/sensors.h"
#include "daemon/probe/wiring.h"

#include <math.h>

#define AT(member) offsetof(struct settings, member)

/* The keys that name a device, other than lines and sensors. */
static const struct device_key {
    const char *key;
    size_t offset; /* of its text */
    int (*probe)(struct subject *subject);
} device_keys[] = {
    {"edid", AT(edid), probe_edid}, /* first: its profile may say how the card is read */
    {"i2c_bus", AT(wiring.i2c_bus), probe_i2c_bus},
    {"pwm_chip", AT(wiring.pwm_chip), probe_pwm_chip},
    {"output", AT(wiring.output), probe_output},
    {"follow_backlight", AT(follow_backlight), probe_backlight},
    {"drm_connector", AT(drm_connector), probe_connector},
};

struct probe {
    const char *panel_dir;
    struct subject subject; /* the one under way */
    const char *key;        /* its key */
    struct past_claim {
        struct claim claim;
        const char *display;
        const char *key;
    } claims[DISPLAYS_MAX * (LINE_COUNT + ARRAY_SIZE(device_keys))];
    size_t claim_count;
    bool has_failed;
};

static struct subject *begin(struct probe *probe, struct display_config *display, const char *key)
{
    struct subject *subject = &probe->subject;

    *subject = (struct subject){
        .display = display, .panel_dir = probe->panel_dir, .finding.value = (double)NAN};
    probe->key = key;
    TEXT_SET(subject->finding.display, "%s", display->name);
    TEXT_SET(subject->finding.key, "%s", key);
    return subject;
}

/* Loading the config has compared only spellings. The daemon refuses two names for one device. */
static void check_claim(struct probe *probe)
{
    struct subject *subject = &probe->subject;
    const struct claim *ours = &subject->claim;

    if (!ours->what)
        return;
    for (const struct past_claim *past = probe->claims; past < probe->claims + probe->claim_count;
         past++) {
        if (text_equal(past->claim.what, ours->what) && past->claim.id.chip == ours->id.chip &&
            past->claim.id.index == ours->id.index) {
            report_error(&subject->report, 0,
                         "%s claims the same %s as %s of [display %s]; change one", probe->key,
                         ours->what, past->key, past->display);
            return;
        }
    }
    probe->claims[probe->claim_count++] =
        (struct past_claim){.claim = *ours, .display = subject->display->name, .key = probe->key};
}

/* Takes the result of probing the subject, and prints its finding. */
static void end(struct probe *probe, int result)
{
    struct finding *finding = &probe->subject.finding;
    struct report *report = &probe->subject.report;

    check_claim(probe);
    finding->status = report->errors > 0     ? FINDING_ERROR
                      : report->warnings > 0 ? FINDING_WARNING
                                             : FINDING_OK;
    /* The ports' advice for this is about the service, which has its rights. */
    if (result == -EACCES || result == -EPERM) {
        finding->status = FINDING_DENIED;
        report_deinit(report);
        report_error(report, 0, "cannot probe %s: %s; run the probe as root", finding->key,
                     strerror(-result));
    }
    for (char *rest = report->text; rest;) {
        const char *line = strsep(&rest, "\n");

        finding_add_problem(finding, text_after(line, "warning: ") ?: line);
    }
    report_deinit(report);
    probe->has_failed |= finding_has_failed(finding);
    finding_write(finding, stdout);
}

static void probe_display(struct probe *probe, struct display_config *display,
                          struct sensor_job jobs[PROBED_COUNT])
{
    const struct settings *settings = &display->settings;

    for (size_t i = 0; i < ARRAY_SIZE(device_keys); i++)
        if (*((const char *)settings + device_keys[i].offset))
            end(probe, device_keys[i].probe(begin(probe, display, device_keys[i].key)));
    for (enum line role = 0; role < LINE_COUNT; role++)
        if (line_is_wired(&settings->wiring.lines[role]))
            end(probe, probe_line(begin(probe, display, line_key(role)), role));
    for (enum probed_sensor sensor = 0; sensor < PROBED_COUNT; sensor++)
        if (*probe_sensor_name(settings, sensor))
            end(probe, probe_sensor_finish(begin(probe, display, probe_sensor_key(sensor)),
                                           &jobs[sensor]));
}

int probe_run(const char *path, const char *panel_dir)
{
    CLEANUP(config_input_deinit) struct config_input input = {0};
    CLEANUP(report_deinit) struct report report = {0};
    const struct config *config = &input.config;
    struct sensor_job jobs[DISPLAYS_MAX][PROBED_COUNT];
    struct probe probe = {.panel_dir = panel_dir};

    /* A valid config's warnings are left to check-config, which would otherwise give them twice. */
    if (config_input_load(&input, path, panel_dir, &report) < 0) {
        report_print(&report, stderr);
        return EXIT_FAILURE;
    }
    for (size_t i = 0; i < config->count; i++) {
        for (enum probed_sensor sensor = 0; sensor < PROBED_COUNT; sensor++) {
            const char *name = probe_sensor_name(&config->displays[i]->settings, sensor);

            if (*name)
                probe_sensor_start(&jobs[i][sensor], sensor, name);
        }
    }
    for (size_t i = 0; i < config->count; i++)
        probe_display(&probe, config->displays[i], jobs[i]);
    if (fflush(stdout) != 0 || ferror(stdout)) {
        perror("inverterd: cannot write the output");
        return EXIT_FAILURE;
    }
    return probe.has_failed ? EXIT_FAILURE : EXIT_SUCCESS;
}
