#include "support/test.h"

#include "base/file.h"

#include <errno.h>
#include <ftw.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/ptrace.h>
#include <sys/stat.h>
#include <unistd.h>

/* Only a hang takes this long. */
#define TIMEOUT_S 240

static struct registered {
    const TTest *test;
    int runs;
} tests[512];
static size_t test_count;

static char scratch_root[] = "/tmp/inverterd-test.XXXXXX";
static char scratch[64];
static char **strings;
static size_t string_count;
static void (*finishers[8])(void);
static size_t finisher_count;

void test_register(const TTest *test, int runs)
{
    if (test_count == ARRAY_SIZE(tests))
        abort();
    tests[test_count].test = test;
    tests[test_count++].runs = runs;
}

/* A kernel answers ESRCH, since there is no process 0, and a sandbox that forbids it EPERM. */
bool test_can_trace(void)
{
    return ptrace(PTRACE_CONT, 0, NULL, NULL) == 0 || errno != ENOSYS;
}

void test_contains(const char *text, const char *part, bool wanted, const char *file, int line)
{
    ck_assert_msg((strstr(text, part) != NULL) == wanted, "%s:%d: '%s' is %s:\n%.2500s", file, line,
                  part, wanted ? "missing from" : "wrongly in", text);
}

static const char *keep(char *string)
{
    char **larger = reallocarray(strings, string_count + 1, sizeof(*strings));

    if (!larger)
        abort();
    strings = larger;
    return strings[string_count++] = string;
}

const char *test_format(const char *format, ...)
{
    va_list arguments;
    char *text;

    va_start(arguments, format);
    if (vasprintf(&text, format, arguments) < 0)
        abort();
    va_end(arguments);
    return keep(text);
}

const char *test_read_file(const char *path)
{
    char *data = NULL;
    size_t size;

    EXPECT(file_read(path, &data, &size) == 0, "cannot read %s", path);
    return keep(data);
}

const char *test_replace(const char *text, const char *old, const char *replacement)
{
    const char *at = strstr(text, old);

    EXPECT(at, "no '%s' to replace", old);
    return test_format("%.*s%s%s", (int)(at - text), text, replacement, at + strlen(old));
}

const char *scratch_path(const char *name)
{
    return test_format("%s/%s", scratch, name);
}

const char *scratch_write_bytes(const char *name, const void *data, size_t size)
{
    const char *path = scratch_path(name);

    for (const char *slash = strchr(name, '/'); slash; slash = strchr(slash + 1, '/'))
        mkdir(test_format("%s/%.*s", scratch, (int)(slash - name), name), 0755);
    EXPECT(file_replace(path, data, size, false) == 0, "cannot write %s", path);
    return path;
}

const char *scratch_write(const char *name, const char *text)
{
    return scratch_write_bytes(name, text, strlen(text));
}

void test_at_end(void (*function)(void))
{
    for (size_t i = 0; i < finisher_count; i++)
        if (finishers[i] == function)
            return;
    ck_assert_uint_lt(finisher_count, ARRAY_SIZE(finishers));
    finishers[finisher_count++] = function;
}

/* Knuth's MMIX generator. */
uint32_t test_random(uint64_t *seed, uint32_t limit)
{
    *seed = *seed * UINT64_C(6364136223846793005) + UINT64_C(1442695040888963407);
    return (uint32_t)(*seed >> 33) % limit;
}

static void set_up(void)
{
    TEXT_SET(scratch, "%s/XXXXXX", scratch_root);
    ck_assert_ptr_nonnull(mkdtemp(scratch));
    chmod(scratch, 0755);
    /* Set here, because adding a variable is unsafe once umockdev's thread is running. */
    setenv("DBUS_SYSTEM_BUS_ADDRESS", test_format("unix:path=%s/bus", scratch), 1);
    setenv("DBUS_SESSION_BUS_ADDRESS", test_format("unix:path=%s/bus", scratch), 1);
}

static void tear_down(void)
{
    while (finisher_count > 0)
        finishers[--finisher_count]();
    while (string_count > 0)
        free(strings[--string_count]);
}

static int remove_entry(const char *path, const struct stat *status UNUSED, int type UNUSED,
                        struct FTW *position UNUSED)
{
    return remove(path);
}

/* Constructors run in no promised order. */
static int by_place(const void *left, const void *right)
{
    const TTest *a = ((const struct registered *)left)->test,
                *b = ((const struct registered *)right)->test;

    return strcmp(a->file, b->file) ?: a->line - b->line;
}

/* With an argument, runs only the file of that name. */
int main(int argc, char **argv)
{
    Suite *suite = suite_create(argc > 1 ? argv[1] : "all");
    TCase *cases = tcase_create("tests");
    SRunner *runner = srunner_create(suite);
    char wanted[64];

    if (!mkdtemp(scratch_root) || chmod(scratch_root, 0755) < 0)
        return EXIT_FAILURE;
    setenv("INVERTERD_PANEL_DIR", SOURCE_DIR "/config/panels", 1);
    TEXT_SET(wanted, "/%s.c", argc > 1 ? argv[1] : "");
    qsort(tests, test_count, sizeof(tests[0]), by_place);
    suite_add_tcase(suite, cases);
    tcase_set_timeout(cases, TIMEOUT_S);
    tcase_add_checked_fixture(cases, set_up, tear_down);
    for (size_t i = 0; i < test_count; i++) {
        if (argc > 1 && !strstr(tests[i].test->file, wanted))
            continue;
        if (tests[i].runs == TEST_LACKS_PTRACE)
            printf("Skipped, for lack of ptrace(): %s\n", tests[i].test->name);
        else
            tcase_add_loop_test(cases, tests[i].test, 0, tests[i].runs);
    }
    fflush(stdout);

    srunner_run_all(runner, CK_ENV);
    const bool passed = srunner_ntests_run(runner) > 0 && srunner_ntests_failed(runner) == 0;
    srunner_free(runner);
    nftw(scratch_root, remove_entry, 16, FTW_DEPTH | FTW_PHYS);
    return passed ? EXIT_SUCCESS : EXIT_FAILURE;
}
