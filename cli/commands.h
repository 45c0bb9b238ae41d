/* inverterctl's commands. The parser and the help know them only from this table. */
#pragma once

#include "selection.h"

struct command {
    const char *name;
    const char *alias;
    /* Optional. It refuses bad arguments once, before `run` is called for any display. */
    int (*check)(const struct cli *cli);
    int (*run)(struct cli *cli);
    enum display_use displays;
    size_t least, most;     /* how many arguments it takes */
    const char *usage;      /* of the arguments, if it takes any */
    const char *refuses[2]; /* general options that `run` refuses, so its help leaves them out */
    const char *summary;
    const char *example; /* what follows "inverterctl" */
};

/* It ends with a row that has no name. */
extern const struct command commands[];

/* By name or alias. NULL if there is none. */
const struct command *command_find(const char *name);
