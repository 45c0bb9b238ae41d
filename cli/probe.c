#include "probe.h"

#include "base/cleanup.h"
#include "base/file.h"
#include "base/text.h"

#include <fcntl.h>
#include <libgen.h>
#include <limits.h>
#include <signal.h>
#include <spawn.h>
#include <sys/mman.h>
#include <sys/wait.h>

/*
 * Installed, the two programs share a directory. In a build tree they are in cli/ and daemon/.
 * Never through PATH: this often runs as root, and another version may be there.
 */
static int find_daemon(char path[PATH_MAX])
{
    char self[PATH_MAX] = "";

    text_format(path, PATH_MAX, "/proc/self/exe");
    if (readlink(path, self, sizeof(self) - 1) < 0)
        return negative_errno();

    const char *directory = dirname(self);
    text_format(path, PATH_MAX, "%s/inverterd", directory);
    if (access(path, F_OK) < 0 && text_equal(strrchr(directory, '/'), "/cli"))
        text_format(path, PATH_MAX, "%s/../daemon/inverterd", directory);
    return 0;
}

/* The child gets the very bytes that we have checked. Returns a file that holds them. */
static int store_config(const struct config_input *input)
{
    const int fd = memfd_create("config", MFD_CLOEXEC);

    if (fd >= 0 && pwrite(fd, input->data, input->size, 0) == (ssize_t)input->size)
        return fd;
    const int r = negative_errno();
    closep(&fd);
    return r;
}

static int spawn(char *path, const char *panel_dir, int input_fd, int output_fd, pid_t *pid)
{
    char probe[] = "--probe", config[] = "--config=-", panels[PATH_MAX + 16];
    char *const argv[] = {path, probe, config, panel_dir ? panels : NULL, NULL};
    posix_spawn_file_actions_t actions;
    int error = posix_spawn_file_actions_init(&actions);

    if (error)
        return -error;
    TEXT_SET(panels, "--panel-dir=%s", panel_dir ?: "");
    /* If our parent has left this ignored, there would be no status to wait for. */
    signal(SIGCHLD, SIG_DFL);
    error = posix_spawn_file_actions_adddup2(&actions, input_fd, STDIN_FILENO)
                ?: posix_spawn_file_actions_adddup2(&actions, output_fd, STDOUT_FILENO)
                ?: posix_spawn(pid, path, &actions, NULL, argv, environ);
    posix_spawn_file_actions_destroy(&actions);
    return -error;
}

/* Gives all that the child has printed, and its wait status. */
static int run_child(char *path, const struct config_input *input, const char *panel_dir,
                     char **output, int *status)
{
    CLEANUP(closep) const int config_fd = store_config(input);
    int ends[2];
    pid_t pid = 0;
    size_t size;

    if (config_fd < 0)
        return config_fd;
    if (pipe2(ends, O_CLOEXEC) < 0)
        return negative_errno();
    const int started = spawn(path, panel_dir, config_fd, ends[1], &pid);
    close(ends[1]);
    const int r = started ?: file_read_fd(ends[0], output, &size);
    close(ends[0]);
    return started == 0 && waitpid(pid, status, 0) < 0 ? negative_errno() : r;
}

static int parse_output(struct probe *probe, char *output)
{
    for (char *rest = output; rest && *rest; probe->count++) {
        struct finding *larger = reallocarray(probe->findings, probe->count + 1, sizeof(*larger));

        if (!larger)
            return -ENOMEM;
        probe->findings = larger;
        if (finding_parse(&larger[probe->count], strsep(&rest, "\n")) < 0)
            return -EBADMSG;
    }
    return 0;
}

/* The display's first finding from `*at` on, or NULL. It moves `*at` past that. */
static const struct finding *next_finding(const struct probe *probe,
                                          const struct display_config *display, size_t *at)
{
    while (*at < probe->count)
        if (text_equal(probe->findings[(*at)++].display, display->name))
            return &probe->findings[*at - 1];
    return NULL;
}

static void report_problems(const struct probe *probe, const struct display_config *display,
                            struct report *report)
{
    const struct finding *finding;

    for (size_t at = 0; (finding = next_finding(probe, display, &at));) {
        display_config_at(display, finding->key, report);
        for (size_t i = 0; i < finding->problem_count; i++) {
            if (finding_has_failed(finding))
                report_error(report, 0, "%s", finding->problems[i]);
            else
                report_warning(report, "%s", finding->problems[i]);
        }
    }
}

int probe_collect(struct probe *probe, const struct config_input *input, const char *panel_dir,
                  struct report *report)
{
    CLEANUP(freep) char *output = NULL;
    char path[PATH_MAX];
    int status = 0;
    const int r = find_daemon(path) ?: run_child(path, input, panel_dir, &output, &status);

    report_at(report, "inverterctl", 0);
    if (r < 0)
        return report_error(report, r,
                            "cannot run %s: %s; the probe needs inverterd beside inverterctl", path,
                            strerror(-r));
    if (WIFSIGNALED(status))
        return report_error(report, -EIO, "%s --probe was ended by a signal: %s", path,
                            strsignal(WTERMSIG(status)));
    if (parse_output(probe, output) < 0 ||
        WEXITSTATUS(status) !=
            (probe_has(probe, FINDING_ERROR) || probe_has(probe, FINDING_DENIED)))
        return report_error(report, -EIO,
                            "%s --probe gave no valid result, and the exit status %d; check that "
                            "it is of the same version",
                            path, WEXITSTATUS(status));

    for (size_t i = 0; i < input->config.count; i++)
        report_problems(probe, input->config.displays[i], report);
    return 0;
}

void probe_deinit(struct probe *probe)
{
    free(probe->findings);
}

bool probe_has(const struct probe *probe, enum finding_status status)
{
    for (size_t i = 0; i < probe->count; i++)
        if (probe->findings[i].status == status)
            return true;
    return false;
}

void probe_print_text(const struct probe *probe, const struct display_config *display)
{
    const struct finding *finding;

    puts("Devices");
    for (size_t at = 0; (finding = next_finding(probe, display, &at));) {
        printf("  %-18s %-7s  %s", finding->key, finding_status_name(finding->status),
               *finding->device ? finding->device : "-");
        if (*finding->holder)
            printf(", held by %s", finding->holder);
        printf("%s%s\n", *finding->reading ? ": " : "", finding->reading);
    }
}

static void print_json_finding(const struct finding *finding, struct json *json)
{
    json_open(json, finding->key, '{');
    json_text(json, "status", finding_status_name(finding->status));
    json_text(json, "device", *finding->device ? finding->device : NULL);
    json_text(json, "holder", *finding->holder ? finding->holder : NULL);
    json_text(json, "reading", *finding->reading ? finding->reading : NULL);
    json_number(json, "value", finding->value);
    json_open(json, "problems", '[');
    for (size_t i = 0; i < finding->problem_count; i++)
        json_text(json, NULL, finding->problems[i]);
    json_close(json, ']');
    json_close(json, '}');
}

void probe_print_json(const struct probe *probe, const struct display_config *display,
                      struct json *json)
{
    const struct finding *finding;

    json_open(json, "probe", '{');
    for (size_t at = 0; (finding = next_finding(probe, display, &at));)
        print_json_finding(finding, json);
    json_close(json, '}');
}
