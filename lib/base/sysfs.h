/* Finding devices, whose numbers change between boots. */
#pragma once

#include "base/lookup.h"

#include <glob.h>

/* glob(3), through the public opendir() and stat(), which umockdev can redirect. */
int sysfs_glob(const char *pattern, glob_t *found);

/* A kind of device in sysfs. Each has its directory's name, and perhaps one more. */
struct sysfs_class {
    const char *directories; /* a glob */
    const char *name_file;   /* an attribute that holds the other name */
    const char *name_link;   /* or a link that ends in it */
    /* Optional: compares with a directory's name, in place of lookup_compare(). */
    enum likeness (*compare)(const char *wanted, const char *entry);
};

/* A list of one class, as sysfs_find() takes it. */
extern const struct sysfs_class sysfs_i2c_adapters[];

/*
 * Finds one device, by a path, a name or a pattern of either, as lookup_finish() does. `classes`
 * ends with a zeroed entry. An exact name is taken from the first class that has it, but a pattern
 * must be unique among them all.
 */
int sysfs_find(const char *kind, const struct sysfs_class *classes, const char *name,
               struct lookup *lookup);
/* Offers a path if it exists, and otherwise each file that it matches as a glob. */
void sysfs_offer_path(struct lookup *lookup, const char *path);

/* Describes a device as lists do: "i2c-1 (bcm2835)". */
void sysfs_label(const struct sysfs_class *class, const char *directory, char *label, size_t size);
/* The last part of where a link leads, or "". */
void sysfs_link_name(const char *directory, const char *link, char *name, size_t size);

/* Its inode, or 0 if it has gone. A new device gets a new one, even if the path is the same. */
uint64_t sysfs_instance(const char *path);
