#include "daemon/options.h"

#include "base/text.h"
#include "paths.h"

#include <getopt.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>

#define SIMULATED_PANEL "auo-b141xg09-v2"

static const char help[] =
    "Usage: inverterd [OPTION...]\n"
    "Drive the power sequence and the lamp of CCFL-backlit LCD panels.\n\n"
    "  --config FILE       read FILE, not " CONFIG_FILE "\n"
    "  --panel-dir DIR     look for panel profiles in DIR first\n"
    "  --state-dir DIR     keep the brightness and the lamp counters in DIR\n"
    "  --runtime-dir DIR   keep the lock, the wiring snapshot and latched faults in DIR\n"
    "  --user              serve on the user bus, not the system bus\n"
    "  --simulate[=PANEL]  drive a simulated board, and no hardware\n"
    "  --simulated-polarity normal|inverted\n"
    "                      the simulated card's own polarity, whatever the config says\n"
    "  --safe-off          power down in order what a crashed daemon left on, and exit\n"
    "  --probe             say what each device in the config is, change nothing, and exit\n"
    "  --help, --version\n\n"
    "See inverterd(8).\n";

static const char *user_directory(char *buffer, const char *variable, const char *home_fallback)
{
    const char *base = getenv(variable), *home = getenv("HOME");

    if (base && *base)
        text_format(buffer, PATH_MAX, "%s/inverterd", base);
    else if (home && home_fallback)
        text_format(buffer, PATH_MAX, "%s/%s/inverterd", home, home_fallback);
    else
        return NULL;
    return buffer;
}

static void choose_directories(struct options *options)
{
    static char state[PATH_MAX], runtime[PATH_MAX];

    /* Simulated hours and faults must never reach a real lamp's records. */
    if (options->simulated_panel) {
        if (!options->runtime_dir && options->state_dir)
            options->runtime_dir = getenv("RUNTIME_DIRECTORY") ?: options->state_dir;
        return;
    }
    options->config = options->config ?: CONFIG_FILE;
    options->state_dir = options->state_dir ?: getenv("STATE_DIRECTORY");
    options->runtime_dir = options->runtime_dir ?: getenv("RUNTIME_DIRECTORY");
    if (!options->state_dir)
        options->state_dir =
            options->user ? user_directory(state, "XDG_STATE_HOME", ".local/state") : STATE_DIR;
    if (!options->runtime_dir)
        options->runtime_dir =
            options->user ? user_directory(runtime, "XDG_RUNTIME_DIR", NULL) : RUNTIME_DIR;
}

static bool is_polarity(const char *word)
{
    return text_equal(word, "normal") || text_equal(word, "inverted");
}

int options_parse(struct options *options, int argc, char **argv)
{
    static const struct option known[] = {
        {"config", required_argument, NULL, 'c'},
        {"panel-dir", required_argument, NULL, 'p'},
        {"state-dir", required_argument, NULL, 's'},
        {"runtime-dir", required_argument, NULL, 'r'},
        {"user", no_argument, NULL, 'u'},
        {"simulate", optional_argument, NULL, 'S'},
        {"simulated-polarity", required_argument, NULL, 'P'},
        {"safe-off", no_argument, NULL, 'o'},
        {"probe", no_argument, NULL, 'b'},
        {"help", no_argument, NULL, 'h'},
        {"version", no_argument, NULL, 'V'},
        {0},
    };

    *options = (struct options){0};
    for (int option; (option = getopt_long(argc, argv, "hV", known, NULL)) >= 0;) {
        switch (option) {
        case 'c':
            options->config = optarg;
            break;
        case 'p':
            options->panel_dir = optarg;
            break;
        case 's':
            options->state_dir = optarg;
            break;
        case 'r':
            options->runtime_dir = optarg;
            break;
        case 'u':
            options->user = true;
            break;
        case 'S':
            options->simulated_panel = optarg ?: SIMULATED_PANEL;
            break;
        case 'P':
            options->simulated_polarity = optarg;
            break;
        case 'o':
            options->safe_off = true;
            break;
        case 'b':
            options->probe = true;
            break;
        case 'h':
            fputs(help, stdout);
            return EXIT_SUCCESS;
        case 'V':
            puts("inverterd " VERSION);
            return EXIT_SUCCESS;
        default:
            fputs("Try 'inverterd --help'.\n", stderr);
            return EXIT_USAGE;
        }
    }
    if (optind < argc) {
        char word[128];

        fprintf(stderr, "inverterd: unexpected argument '%s'; %s\n",
                text_escape(word, sizeof(word), argv[optind]),
                options->simulated_panel ? "name a panel as --simulate=PANEL"
                                         : "try 'inverterd --help'");
        return EXIT_USAGE;
    }
    if (options->simulated_polarity &&
        !(options->simulated_panel && is_polarity(options->simulated_polarity))) {
        fputs("inverterd: --simulated-polarity is normal or inverted, and goes with --simulate\n",
              stderr);
        return EXIT_USAGE;
    }
    if (options->probe && (options->simulated_panel || options->safe_off)) {
        fputs("inverterd: --probe goes with neither --simulate nor --safe-off\n", stderr);
        return EXIT_USAGE;
    }
    choose_directories(options);
    return -1;
}
