/* Timing, and the rows that the benchmark prints. */
#pragma once

#include "base/base.h"

double now_us(void);
/* Sorts the values. */
double median(double *values, size_t count);
/* Runs a program that must succeed, discarding its output. */
double time_process(const char *const *argv);
/* When a signal of the display lcd last took that value. */
double last_change_us(const char *signal, uint32_t value);

void print_row(const char *figure, double value, const char *unit, const char *baseline,
               const char *target, bool met);
void print_ratio(const char *figure, double value, const char *unit, const char *baseline,
                 double base, double most);
