/*
 * Questions on the standard input and output.
 *
 * The end of the input ends the program, and so does a refused answer that came from a pipe, whose
 * later answers would go to the wrong questions. Nothing needs undoing then: the daemon ends a
 * trial when its client leaves, and files are replaced in one step.
 */
#pragma once

#include "base/report.h"

struct answer {
    char text[512];
};

/* Prints a paragraph, escaped and wrapped, after an empty line. */
void say(const char *format, ...) PRINTF(1, 2);
/* Prints one entry of a list. */
void say_item(const char *name, const char *description);
/* Prints a text as it is, indented. */
void say_file(const char *text);
/* Prints a report. ANSWERS is the file name to parse answers under, and is left out of it. */
void say_report(const struct report *report);
#define ANSWERS "answers"

/* An empty answer gives `fallback`, or is refused if that is NULL. */
struct answer ask(const char *question, const char *fallback);
/* Says why the last answer will not do, before it is asked for again. */
void ask_refuse(const char *format, ...) PRINTF(1, 2);
/* The index of the answer in `words`, which ends with NULL. The start of only one word will do. */
size_t ask_word(const char *question, const char *const *words);
#define WORDS(...) ((const char *const[]){__VA_ARGS__, NULL})
bool ask_yes(const char *question);
void ask_enter(const char *request);
