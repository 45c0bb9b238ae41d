/*
 * The input as a config and as a profile. A config that is accepted must keep the built-in limits,
 * and its wiring must read back from its snapshot.
 */
#include "config/config.h"
#include "base/cleanup.h"
#include "base/decode.h"
#include "base/text.h"
#include "control/safe_off.h"
#include "fuzz.h"

#include <sys/mman.h>

static void require_snapshot_reads_back(const struct display_config *display)
{
    CLEANUP(config_deinit) struct config snapshot = {0};
    CLEANUP(report_deinit) struct report report = {0};
    FILE *stream = fdopen(memfd_create("wiring", 0), "w");
    char path[32];

    safe_off_describe(display, stream);
    fflush(stream);
    TEXT_SET(path, "/proc/self/fd/%d", fileno(stream));
    require(config_load_settings(&snapshot, path, &report) >= 0);
    fclose(stream);

    const struct wiring *before = &display->settings.wiring,
                        *after = &snapshot.displays[0]->settings.wiring;
    for (enum line i = 0; i < LINE_COUNT; i++)
        require(line_is_wired(&before->lines[i]) == line_is_wired(&after->lines[i]) &&
                (!line_is_wired(&before->lines[i]) ||
                 line_is_same(&before->lines[i], &after->lines[i])) &&
                before->lines[i].active_low == after->lines[i].active_low);
    require(text_equal(before->i2c_bus, after->i2c_bus) &&
            text_equal(before->pwm_chip, after->pwm_chip) &&
            text_equal(before->output, after->output));
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    CLEANUP(config_deinit) struct config config = {0};
    CLEANUP(report_deinit) struct report report = {0};
    CLEANUP(freep) char *text = NULL;
    static struct panel panel;

    panel_parse(&panel, "fuzz", (const char *)data, size, &report);
    /* The edid key names a file to read, and a made-up path must not be opened. */
    if (size > 0 &&
        (decode_text((const char *)data, size, &text) < 0 || !strcasestr(text, "edid")) &&
        config_parse(&config, "fuzz", (const char *)data, size, SOURCE_DIR "/config/panels",
                     &report) >= 0) {
        for (size_t i = 0; i < config.count; i++) {
            const struct limits *limits = &config.displays[i]->limits;

            require_snapshot_reads_back(config.displays[i]);
            for (uint16_t level = 0; level <= LEVEL_MAX; level += LEVEL_MAX / 4) {
                const uint16_t step = curve_step(limits, level);

                require(limits_permit(limits, step) &&
                        scale_duty_ppm(&limits->scale, step).min >= 150000 &&
                        scale_burst_ua(&limits->scale, step).max <= 6500);
            }
        }
    }
    require_printable(&report);
    return 0;
}
