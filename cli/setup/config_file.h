/* The config file, with one display's section taken out so that another can take its place. */
#pragma once

#include "config/config.h"

struct config_file {
    char *path; /* with its links followed */
    char *data; /* as it was read; NULL if there is no file */
    size_t size;
    char *text;           /* decoded */
    struct config config; /* as far as it could be read */
    bool is_valid;
};

/* Returns the exit status. Mistakes within the file are no failure. */
int config_file_read(struct config_file *file, const char *path, const char *panel_dir);
void config_file_deinit(struct config_file *file);

/* The whole text, with `section` in place of that display's, or at the end. The caller frees it. */
char *config_file_with(const struct config_file *file, const char *name, const char *section);
/* Copies the file to a name that no other has, and then replaces it. Returns the exit status. */
int config_file_replace(const struct config_file *file, const char *text);
