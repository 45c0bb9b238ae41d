#include "support/setup_user.h"

#define TRIAL "setup"

const struct reply unlisted_panel[] = {
    {"Which panel is it?", "other"},
    {"maker and model", "Acme AC121 12.1\"", .wrong = ""},
    {"least and greatest rms current", "2.5-6.5 mA"},
    {"lamp's least dimming duty", "20 %"},
    {"operating temperature", "0 to 50 C"},
    {"typical luminance", "unknown"},
    {"that luminance given", "5 mA"},
    {"lamp's life", ""},
    {"give a power sequence", "yes"},
    {"longest rise time", "1 ms"},
    {"From VDD on to video on", "1-2000 ms"},
    {"from the end of VDD's rise", "no"},
    {"from video on to lamp on", "3 ms"},
    {"from lamp off to video off", "4 ms"},
    {"From video off to VDD off", "0+ ms"},
    {"longest fall time", "1 ms"},
    {"VDD stays off", "5 ms"},
    {0},
};

const struct reply pwm_card[] = {
    {"Which driver", "pwm"},
    {"at full brightness", "5.5-6.5 mA"},
    {"Which PWM chip", "pwmchip0", .wrong = ""},
    {"Which of its channels", "", .wrong = "1 # or 2"},
    {"Does a filter", "n"},
    {"The PWM frequency", "200 Hz"},
    {"Which codes span", ""},
    {"duty of the lamp's bursts", "duty"},
    {"card's own least duty", ""},
    {"least current at a low duty", ""},
    {"card's enable input", "LAMP", .wrong = "LAMP; active-low"},
    {"panel's supply", "VDD", .wrong = "VDD active-lo"},
    {"video transmitter", "VIDEO", .wrong = "gpiochip0:"},
    {"VDD is good", "none", .wrong = "\"POWER_GOOD"},
    {"has a lamp fault", "", .wrong = "gpiochip0:-1"},
    {0},
};

static const struct reply always[] = {
    {"Which display", "", .wrong = "no such name"},
    {"present settings", "no"},
    {"Which panel is it?", QUICK_PANEL},
    {"came with this panel", "no"},
    {"Which level at that pin", "high"},
    {"supply disconnected?", "yes"},
    {"Is it safe", "yes"},
    {"when the supply is off", ""},
    {"Connect the card's supply", ""},
    {"questions again", "no"},
    {"Write it?", "yes"},
    {0},
};

void setup_daemon_start(const char *config, const char *card_polarity)
{
    const char *panels = scratch_path("panels");

    ctl_output(process_run(ARGV("cp", "-r", SOURCE_DIR "/config/panels", panels)));
    scratch_write("panels/" QUICK_PANEL ".conf",
                  "[panel]\nmodel = Quick\nlamp_current = 2-6.5 mA\ntemperature = 0 to 50 C\n"
                  "luminance = 200 nits\nlamp_life = 10000 h\nt1 = 1 ms\nt2 = 1-2000 ms\n"
                  "t3 = 0+ ms\nt4 = 5 ms\nt5 = 3 ms\nt6 = 4 ms\nt7 = 1 ms\n");
    service_start("--simulate=auo-b141ew03-vb", "--simulated-polarity", card_polarity, "--config",
                  scratch_write("inverterd.conf", config), "--panel-dir", panels, "--state-dir",
                  scratch_path("state"));
}

const char *setup_config(void)
{
    return test_read_file(scratch_path("inverterd.conf"));
}

void user_start(struct user *user, const char *const *argv)
{
    user->terminal = terminal_start(argv);
    user->typed = "";
    user->shown = NULL;
}

bool user_await_question(struct user *user)
{
    user->shown = terminal_await_question(&user->terminal);
    return user->shown;
}

bool user_is_asked(const struct user *user, const char *question)
{
    return user->shown && strstr(user->shown, question);
}

/* How a property has changed since the user last looked, as one of three words. */
static const char *look(struct user *user, const char *name, const char *const *more_less_same)
{
    const double before = user->last_seen;

    user->last_seen = property_number(TRIAL, name);
    return more_less_same[user->last_seen > before ? 0 : user->last_seen < before ? 1 : 2];
}

static const char *use_eyes(struct user *user)
{
    const char *lamp = "SimulatedMeanMa", *meter = "Code";

    if (user_is_asked(user, "is the lamp dark?"))
        return property_number(TRIAL, lamp) > 0 ? "no" : "yes";
    if (user_is_asked(user, "Is the lamp lit?"))
        return property_number(TRIAL, lamp) > 0 ? "yes" : "no";
    if (user_is_asked(user, "Watch the screen"))
        return look(user, lamp, ARGV("", "", ""));
    if (user_is_asked(user, "How is the screen now?"))
        return look(user, lamp, ARGV("brighter", "dimmer", "same"));
    if (user_is_asked(user, "Read the meter"))
        return look(user, meter, ARGV("", "", ""));
    if (user_is_asked(user, "How is the reading now?"))
        return look(user, meter, ARGV("higher", "lower", "same"));
    if (!user_is_asked(user, "How is the light?"))
        return NULL;

    const char *first = user_is_asked(user, "or brighter)") ? "brighter" : "steady";
    const char *change = look(user, lamp, ARGV(first, "steady", "steady"));
    return user->last_seen < user->flickers_below_ma ? "flickers" : change;
}

static const struct reply *look_up(const struct user *user, const struct reply *reply)
{
    for (; reply && reply->question; reply++)
        if (user_is_asked(user, reply->question))
            return reply;
    return NULL;
}

struct reply user_think(struct user *user)
{
    const struct reply *reply = NULL;

    for (size_t i = 0; i < ARRAY_SIZE(user->replies) && !reply; i++)
        reply = look_up(user, user->replies[i]);
    reply = reply ?: look_up(user, always);
    if (reply)
        return *reply;

    const char *answer = use_eyes(user);
    EXPECT(answer, "an unexpected question: %s", user->shown);
    return (struct reply){.answer = answer};
}

void user_type(struct user *user, const char *answer)
{
    EXPECT(strlen(user->typed) < 2000, "setup goes round in circles: %s", user->shown);
    user->typed = test_format("%s%s\n", user->typed, answer);
    terminal_type(&user->terminal, test_format("%s\n", answer));
    user->shown = NULL;
}

void user_go_to(struct user *user, const char *question)
{
    for (;;) {
        if (user->shown)
            user_type(user, user_think(user).answer);
        EXPECT(user_await_question(user), "setup ended before '%s': %s", question,
               user->terminal.transcript + MAX((int)strlen(user->terminal.transcript) - 600, 0));
        if (user_is_asked(user, question))
            return;
    }
}

int user_finish(struct user *user)
{
    while (user->shown || user_await_question(user))
        user_type(user, user_think(user).answer);
    return terminal_finish(&user->terminal);
}

void user_interrupt(struct user *user)
{
    terminal_type(&user->terminal, CTRL_C);
    terminal_finish(&user->terminal);
}

int user_run(struct user *user)
{
    user_start(user, ARGV(INVERTERCTL, "setup"));
    return user_finish(user);
}

const struct reply byte_card[] = {
    {"Which driver", "smbus-byte"}, {"Which adapter", "sim"}, {"7-bit address", "0x2c"},
    {"command byte", "0xaa"},       {"be read back", ""},     {0},
};

const char *const polarities[] = {"normal", "inverted"};

void expect_success(struct user *user, int status)
{
    const char *transcript = user->terminal.transcript;

    EXPECT(status == 0, "setup exited with %d: %s", status,
           transcript + MAX((int)strlen(transcript) - 900, 0));
}

double lamp_ma_at(const char *percent)
{
    ctl("set-brightness", percent);
    return property_number("lcd", "SimulatedMeanMa");
}

/* The config that was written is in force, and right for the card. */
void expect_a_working_display(void)
{
    ck_assert_str_eq(property("lcd", "State"), "on");
    ck_assert_double_gt(lamp_ma_at("100"), lamp_ma_at("0"));
    ctl("check-config", "--panel-dir", scratch_path("panels"), scratch_path("inverterd.conf"));
}
