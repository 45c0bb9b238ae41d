#include "bench/figure.h"

#include "support/service.h"

#include <fcntl.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

double now_us(void)
{
    struct timespec now;

    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec * 1e6 + (double)now.tv_nsec / 1e3;
}

static int by_value(const void *a, const void *b)
{
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

double median(double *values, size_t count)
{
    qsort(values, count, sizeof(*values), by_value);
    return values[count / 2];
}

void print_row(const char *figure, double value, const char *unit, const char *baseline,
               const char *target, bool met)
{
    printf("%-34s %8.1f %-3s %-44s %-16s %s\n", figure, value, unit, baseline, target,
           met ? "met" : "MISSED");
}

void print_ratio(const char *figure, double value, const char *unit, const char *baseline,
                 double base, double most)
{
    print_row(figure, value, unit,
              test_format("%.2fx %s, %.1f %s", value / base, baseline, base, unit),
              test_format("%gx or less", most), value <= most * base);
}

double time_process(const char *const *argv)
{
    posix_spawn_file_actions_t actions;
    int status = 1;
    pid_t pid;

    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_addopen(&actions, STDOUT_FILENO, "/dev/null", O_WRONLY, 0);
    posix_spawn_file_actions_adddup2(&actions, STDOUT_FILENO, STDERR_FILENO);
    const double start_us = now_us();
    if (posix_spawn(&pid, argv[0], &actions, NULL, argv_for_exec(argv), environ) == 0)
        waitpid(pid, &status, 0);
    const double took_us = now_us() - start_us;
    posix_spawn_file_actions_destroy(&actions);
    EXPECT(status == 0, "%s failed", argv[0]);
    return took_us;
}

double last_change_us(const char *signal, uint32_t value)
{
    const struct service_trace *trace = service_trace("lcd");
    size_t i = trace->count;

    while (i > 0 && !(text_equal(signal_name(trace->changes[i - 1].signal), signal) &&
                      trace->changes[i - 1].value == value))
        i--;
    ck_assert_uint_gt(i, 0);
    return (double)trace->changes[i - 1].time_us;
}
