#include "support/terminal.h"

#include "support/test.h"

#include <ctype.h>
#include <fcntl.h>
#include <signal.h>
#include <sys/prctl.h>
#include <sys/wait.h>

#define PROMPT "\n> "

struct terminal terminal_start(const char *const *argv)
{
    struct terminal terminal = {.fd = posix_openpt(O_RDWR | O_NOCTTY | O_CLOEXEC),
                                .transcript = ""};
    char path[64];

    ck_assert_int_ge(terminal.fd, 0);
    ck_assert_int_eq(unlockpt(terminal.fd), 0);
    ck_assert_int_eq(ptsname_r(terminal.fd, path, sizeof(path)), 0);
    terminal.pid = fork();
    if (terminal.pid == 0) {
        prctl(PR_SET_PDEATHSIG, SIGKILL);
        /* A shell's background job, or nohup, leaves these ignored. */
        signal(SIGINT, SIG_DFL);
        signal(SIGHUP, SIG_DFL);
        setsid();

        const int own = open_in_child(path, O_RDWR);
        for (int fd = STDIN_FILENO; fd <= STDERR_FILENO; fd++)
            dup2(own, fd);
        execvp(argv[0], argv_for_exec(argv));
        perror(argv[0]);
        _exit(127);
    }
    ck_assert_int_gt(terminal.pid, 0);
    return terminal;
}

static void unwrap(char *text)
{
    char *to = text;

    for (const char *from = text; *from; from++)
        if (!isspace((unsigned char)*from))
            *to++ = *from;
        else if (to == text || to[-1] != ' ')
            *to++ = ' ';
    *to = '\0';
}

const char *terminal_await_question(struct terminal *terminal)
{
    char text[16384] = "";
    size_t length = 0;
    bool asked = false;

    while (!asked) {
        const ssize_t count = read(terminal->fd, text + length, sizeof(text) - 1 - length);

        if (count <= 0)
            break;
        length += (size_t)count;
        asked = length >= strlen(PROMPT) && text_equal(text + length - strlen(PROMPT), PROMPT);
    }
    unwrap(text);
    terminal->transcript = test_format("%s%s", terminal->transcript, text);
    return asked ? test_format("%s", text) : NULL;
}

void terminal_type(const struct terminal *terminal, const char *keys)
{
    ck_assert_int_eq(write(terminal->fd, keys, strlen(keys)), strlen(keys));
}

void terminal_hang_up(struct terminal *terminal)
{
    close(terminal->fd);
    terminal->fd = -1;
}

int terminal_finish(struct terminal *terminal)
{
    int status;

    /* A question that was already on its way when the program was killed. */
    while (terminal->fd >= 0 && terminal_await_question(terminal))
        continue;
    ck_assert_int_eq(waitpid(terminal->pid, &status, 0), terminal->pid);
    if (terminal->fd >= 0)
        close(terminal->fd);
    assert_lacks(terminal->transcript, "Sanitizer");
    assert_lacks(terminal->transcript, "runtime error");
    return WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
}
