#include "support/process.h"

#include "base/cleanup.h"
#include "support/test.h"

#include <fcntl.h>
#include <signal.h>
#include <sys/prctl.h>
#include <sys/syscall.h>
#include <sys/wait.h>

int open_in_child(const char *path, int flags)
{
    return (int)syscall(SYS_openat, AT_FDCWD, path, flags | O_CLOEXEC);
}

struct process process_start(const char *const *argv)
{
    static unsigned int count;
    struct process process;
    int ends[2];

    TEXT_SET(process.errors_path, "%s", scratch_write(test_format("stderr.%u", count++), ""));
    ck_assert_int_eq(pipe2(ends, O_CLOEXEC), 0);
    process.pid = fork();
    if (process.pid == 0) {
        prctl(PR_SET_PDEATHSIG, SIGKILL);
        dup2(ends[1], STDOUT_FILENO);
        dup2(open_in_child(process.errors_path, O_WRONLY | O_APPEND), STDERR_FILENO);
        execvp(argv[0], argv_for_exec(argv));
        perror(argv[0]);
        _exit(127);
    }
    ck_assert_int_gt(process.pid, 0);
    close(ends[1]);
    process.output = fdopen(ends[0], "r");
    return process;
}

const char *process_await_line(struct process *process, const char *text)
{
    CLEANUP(freep) char *line = NULL;
    size_t size = 0;

    while (getline(&line, &size, process->output) > 0)
        if (strstr(line, text))
            return test_format("%s", line);
    ck_abort_msg("the output ended without '%s': %s", text, test_read_file(process->errors_path));
}

struct result process_finish(struct process *process, int signal)
{
    CLEANUP(freep) char *out = NULL;
    struct result result;
    size_t size = 0;
    int status;

    if (signal)
        kill(process->pid, signal);
    result.out = test_format("%s", getdelim(&out, &size, '\0', process->output) > 0 ? out : "");
    fclose(process->output);
    ck_assert_int_eq(waitpid(process->pid, &status, 0), process->pid);
    process->pid = 0;
    result.status = WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
    result.err = test_read_file(process->errors_path);
    assert_lacks(result.err, "Sanitizer");
    assert_lacks(result.err, "runtime error");
    return result;
}

struct result process_run(const char *const *argv)
{
    struct process process = process_start(argv);

    return process_finish(&process, 0);
}

long process_status(pid_t pid, const char *label)
{
    const char *at = strstr(test_read_file(test_format("/proc/%d/status", pid)), label);

    ck_assert_ptr_nonnull(at);
    return strtol(at + strlen(label), NULL, 10);
}
