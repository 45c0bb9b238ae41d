#include "daemon/base/runtime.h"

#include "base/cleanup.h"
#include "base/file.h"
#include "control/safe_off.h"
#include "daemon/display/display.h"
#include "port/linux.h"

#include <fcntl.h>
#include <limits.h>
#include <sys/file.h>

int runtime_lock(const struct options *options, int *lock_fd, struct report *report)
{
    char path[PATH_MAX];

    *lock_fd = -1;
    if (!options->runtime_dir)
        return 0;
    report_at(report, NULL, 0);
    TEXT_SET(path, "%s/lock", options->runtime_dir);
    file_make_directory(options->runtime_dir);
    *lock_fd = open(path, O_RDWR | O_CREAT | O_CLOEXEC | O_NOFOLLOW, 0600);
    if (*lock_fd >= 0 && flock(*lock_fd, LOCK_EX | LOCK_NB) == 0)
        return 0;
    if (*lock_fd >= 0 && errno == EWOULDBLOCK)
        return report_error(report, -EBUSY,
                            "another inverterd is running, and holds %s; stop it first, which "
                            "powers down in order",
                            path);
    /* The bus name still keeps a second daemon out, so this need not cost the user their screen. */
    if (!options->safe_off) {
        report_warning(report, "cannot lock %s: %s; name a writable --runtime-dir", path,
                       strerror(errno));
        return 0;
    }
    return report_error(report, negative_errno(), "cannot lock %s: %s; run this as root", path,
                        strerror(errno));
}

/* A simulated board's wiring must never lead --safe-off to real lines. */
static bool snapshot_path(const struct options *options, char path[PATH_MAX])
{
    return options->runtime_dir && !options->simulate &&
           text_format(path, PATH_MAX, "%s/wiring", options->runtime_dir);
}

void runtime_write_snapshot(const struct daemon *daemon)
{
    CLEANUP(freep) char *text = NULL;
    char path[PATH_MAX];
    size_t size = 0;

    if (!snapshot_path(&daemon->options, path))
        return;
    if (daemon->count == 0) {
        unlink(path);
        return;
    }

    FILE *stream = open_memstream(&text, &size);
    if (stream) {
        FOR_EACH_DISPLAY (display, daemon)
            safe_off_describe(display->config, stream);
        fclose(stream);
    }
    const int r = text ? file_replace(path, text, size, false) : -ENOMEM;
    if (r < 0)
        log_line(LOG_WARNING, "cannot write %s: %s; after a crash, --safe-off will not power down",
                 path, strerror(-r));
}

int runtime_safe_off(const struct options *options)
{
    CLEANUP(report_deinit) struct report report = {0};
    CLEANUP(config_deinit) struct config config = {0};
    CLEANUP(closep) int lock_fd = -1;
    struct ports *ports[DISPLAYS_MAX];
    char path[PATH_MAX];

    if (runtime_lock(options, &lock_fd, &report) >= 0 && snapshot_path(options, path) &&
        access(path, F_OK) == 0) {
        /* Keys from a newer version are mistakes to this one; what it does know is still good. */
        config_load_settings(&config, path, &report);
        for (size_t i = 0; i < config.count; i++)
            ports[i] = linux_ports();
        if (safe_off(&config, ports, &report) >= 0 && config.count > 0) {
            log_line(LOG_NOTICE, "powered down what the last daemon left on");
            unlink(path);
        }
    }
    log_report(&report);
    return report.errors > 0 ? EXIT_FAILURE : EXIT_SUCCESS;
}
