/*
 * Someone who runs 'inverterctl setup' against the simulator. Questions about the lamp are answered
 * from what the simulated lamp does, and all others from a table.
 */
#pragma once

#include "support/service.h"
#include "support/terminal.h"

struct reply {
    const char *question; /* a part of it. The first row that matches is used */
    const char *answer;
    const char *wrong; /* an answer that must be refused, if a nonsense word would not be */
};
#define REPLIES(...) ((const struct reply[]){__VA_ARGS__, {0}})

struct user {
    const struct reply *replies[4]; /* searched in order, before the eyes are used */
    double flickers_below_ma;       /* of mean current */

    struct terminal terminal;
    const char *shown; /* since the last answer */
    const char *typed; /* every answer, a line each */
    double last_seen;
};

/* A listed panel with short delays, on a card that either polarity suits. */
#define QUICK_PANEL "quick"
#define QUICK_DISPLAY(name)                                                                        \
    "[display " name "]\npanel = " QUICK_PANEL "\ninverter = max8759\nrated_current = 6 mA\n"      \
    "i2c_bus = " name "\ni2c_address = 0x2c\nvdd_gpio = " name ":0\nvideo_gpio = " name ":1\n"

/* The daemon on this config, with a scratch copy of the profiles and a state directory. */
void setup_daemon_start(const char *config, const char *card_polarity);
const char *setup_config(void);

void user_start(struct user *user, const char *const *argv);
/* Returns false if setup ended instead. */
bool user_await_question(struct user *user);
bool user_is_asked(const struct user *user, const char *question);
struct reply user_think(struct user *user);
void user_type(struct user *user, const char *answer);
/* Answers until that question is asked, which must happen. */
void user_go_to(struct user *user, const char *question);
/* Answers to the end, beginning with a question that is open, and returns the exit status. */
int user_finish(struct user *user);
int user_run(struct user *user);
/* Presses Ctrl-C, and waits for setup to end. */
void user_interrupt(struct user *user);

/* Every answer for a panel that is not listed, and for a PWM card on switched rails. */
extern const struct reply unlisted_panel[], pwm_card[];
/* What differs from that for a card that takes one SMBus byte. */
extern const struct reply byte_card[];
extern const char *const polarities[2];

void expect_success(struct user *user, int status);
/* Sets that level on the display lcd, and returns its mean lamp current. */
double lamp_ma_at(const char *percent);
void expect_a_working_display(void);
