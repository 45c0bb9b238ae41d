#include "cli/setup/card_questions.h"

#include "base/text.h"
#include "cli/setup/draft.h"
#include "cli/setup/inventory.h"
#include "config/device_types.h"
#include "inverter/kinds.h"

#define NONE "none"

static void list_inverters(const struct session *session UNUSED)
{
    say("Drivers, by the card's dimming input or the marking on its chip:");
    for (size_t i = 0; inverter_kinds[i]; i++)
        say_item(inverter_kinds[i]->name, inverter_kinds[i]->summary);
}

static bool dims_by_amplitude(const struct settings *settings)
{
    return settings->inverter.dimming == DIMMING_AMPLITUDE;
}

static bool dims_by_duty(const struct settings *settings)
{
    return !dims_by_amplitude(settings);
}

static bool has_no_enable(const struct settings *settings)
{
    return !line_is_wired(&settings->wiring.lines[LINE_LAMP]);
}

static bool can_switch(const struct settings *settings)
{
    return !has_no_enable(settings) || inverter_has_switch(&settings->inverter);
}

/* The highest code of a DAC or a filtered PWM may be a higher voltage than the card takes. */
static bool may_exceed_input(const struct settings *settings)
{
    return (settings->inverter.kind->traits & TRAIT_SYSFS) || settings->inverter.pwm_filtered;
}

/* A key is asked for if it applies to the inverter, and its row applies too. */
static const struct question {
    const char *key;
    bool (*applies)(const struct settings *settings);
    void (*list)(const struct session *session);
    const char *fallback; /* with NONE, that answer leaves the key out */
    bool (*is_required)(const struct settings *settings); /* then it has no fallback */
    const char *text;
} questions[] = {
    {.key = "inverter", .list = list_inverters, .text = "Which driver suits the card?"},
    {.key = "rated_current",
     .text = "The card's rms lamp current at full brightness, with its tolerance, written as "
             "LEAST-GREATEST mA? Take it from the card's documents or a measurement, not from the "
             "panel's: every limit rests on it."},
    {.key = "i2c_bus",
     .list = inventory_i2c_adapters,
     .text =
         "Which adapter is the card on? Prefer its name, since its number can change at a reboot."},
    {.key = "i2c_address",
     .text = "The card's 7-bit address? A MAX8709 or MAX8759 is at 0x2c, which datasheets also "
             "write as 58h. A DS3881 or DS3882 is at 0x50 to 0x53."},
    {.key = "i2c_command", .text = "The command byte that sets the brightness, such as 0xaa?"},
    {.key = "readback", .fallback = "no", .text = "Can that byte be read back? (yes or no)"},
    {.key = "pwm_chip",
     .list = inventory_pwm_chips,
     .text = "Which PWM chip? Prefer its device's name, since its number can change at a reboot."},
    {.key = "pwm_channel", .fallback = "0", .text = "Which of its channels?"},
    {.key = "pwm_filtered",
     .text = "Does a filter smooth the signal to a DC level for the card? (yes or no)"},
    {.key = "pwm_frequency",
     .text = "The PWM frequency, in Hz or kHz? Give the card's own, or with a filter, the one that "
             "the filter was made for: 20 kHz for the one in hardware.md."},
    {.key = "output", .list = inventory_outputs, .text = "Which output drives the dimming input?"},
    {.key = "code_range",
     .fallback = NONE,
     .is_required = may_exceed_input,
     .text =
         "Which codes span the card's dimming input, written as LOWEST-HIGHEST? A code is the "
         "number that sets the output. For a DC voltage, the highest is the card's greatest "
         "voltage, over the output's supply, times 1000 for a PWM or 4096 for a 12-bit DAC: 0-1.8 "
         "V from a 3.3 V PWM is 0-545. For a plain PWM or an SMBus card, none means every code."},
    {.key = "dimming",
     .text = "Does the input set the duty of the lamp's bursts, or the amplitude of a steady "
             "current? Duty is the share of the time that the lamp is on. If the card's supply "
             "current comes in bursts when dimmed, it is duty. (duty or amplitude)"},
    {.key = "zero_current",
     .applies = dims_by_amplitude,
     .text = "The lamp current at the dim end of the input, written as LEAST-GREATEST mA?"},
    {.key = "min_duty",
     .applies = dims_by_duty,
     .fallback = NONE,
     .text = "The card's own least duty, in %, if its documents give one above 15 %? Write none if "
             "they do not, or if the default shown was only meant for a first start."},
    {.key = "dimmed_current",
     .applies = dims_by_duty,
     .fallback = NONE,
     .text = "The card's least current at a low duty, if its documents give one, written as "
             "CURRENT mA at DUTY %?"},
    {.key = "lamp_gpio",
     .list = inventory_gpio_lines,
     .text = "Which GPIO line goes to the card's enable input? Write its name, or its chip and "
             "number as CHIP:OFFSET, or none if no line does."},
    {.key = "off_code",
     .applies = has_no_enable,
     .fallback = NONE,
     .text = "Which code turns the card fully off? With none, inverterd only dims, and something "
             "else must switch the lamp and the panel."},
    {.key = "vdd_gpio",
     .applies = can_switch,
     .fallback = NONE,
     .text = "Which line switches the panel's supply, VDD?"},
    {.key = "video_gpio",
     .applies = can_switch,
     .fallback = NONE,
     .text = "Which line enables the video transmitter?"},
    {.key = "vdd_sense_gpio",
     .applies = can_switch,
     .fallback = NONE,
     .text = "Which input line is a power-good signal, which tells that VDD is good?"},
    {.key = "fault_gpio",
     .applies = can_switch,
     .fallback = NONE,
     .text = "Which input line tells that the card has a lamp fault?"},
};

#define FOR_EACH_QUESTION(q)                                                                       \
    for (const struct question *q = questions; q < questions + ARRAY_SIZE(questions); (q)++)

static bool has_question(const char *key)
{
    FOR_EACH_QUESTION (q)
        if (text_equal(q->key, key))
            return true;
    return false;
}

/* Asks only if `key` names a line, and the answer did not say which level is active. */
static void ask_active_level(struct settings *settings, const char *key, const char *answer)
{
    for (enum line line = 0; line < LINE_COUNT; line++) {
        struct line_spec *spec = &settings->wiring.lines[line];
        const char *meaning = line == LINE_SENSE   ? "power-good"
                              : line == LINE_FAULT ? "a fault"
                                                   : "on";
        char question[64];

        TEXT_SET(question, "Which level at that pin means %s?", meaning);
        if (text_equal(line_key(line), key) && line_is_wired(spec) && !line_polarity_word(answer))
            spec->active_low = ask_word(question, WORDS("high", "low")) == 1;
    }
}

/* The answers so far, with what the profile says of its own card. */
static struct settings in_effect(const struct session *session, bool own_card)
{
    struct settings settings = session->settings;

    if (own_card)
        settings.inverter = session->panel.card.inverter;
    return settings;
}

static bool key_applies(const struct session *session, const struct key *key, bool own_card)
{
    const struct settings settings = in_effect(session, own_card);

    return !(own_card && (key->flags & KEY_CARD)) && settings_key_applies(&settings, key);
}

static void ask_question(struct session *session, const struct question *q, bool own_card)
{
    const struct section draft = draft_of_settings(&session->settings);
    const struct settings settings = in_effect(session, own_card);

    if (!key_applies(session, &settings_keys[key_index(settings_keys, q->key)], own_card) ||
        (q->applies && !q->applies(&settings))) {
        draft_drop(&draft, q->key);
        return;
    }
    if (q->list)
        q->list(session);

    const bool required = q->is_required && q->is_required(&settings);
    const char *fallback = required ? NULL : q->fallback;
    const struct answer answer = draft_ask(&draft, q->key, q->text, fallback,
                                           fallback && text_equal(fallback, NONE) ? NONE : NULL);
    ask_active_level(&session->settings, q->key, answer.text);
}

/* These come from the old config. The panel and the polarity are settled elsewhere. */
static void review_other_keys(const struct section *draft)
{
    for (const struct key *key = settings_keys; key->name; key++) {
        char question[sizeof(struct answer) + 64];

        if (!draft_has(draft, key->name) || has_question(key->name) ||
            text_equal(key->name, "panel") || text_equal(key->name, "polarity"))
            continue;
        TEXT_SET(question, "Keep %s = %s?", key->name, draft_get(draft, key->name).text);
        if (!ask_yes(question))
            draft_drop(draft, key->name);
    }
}

void card_questions_ask(struct session *session)
{
    const struct section draft = draft_of_settings(&session->settings);
    const bool own_card = session->panel.card.inverter.kind &&
                          ask_yes("Is the inverter the card that came with this panel?");

    FOR_EACH_QUESTION (q)
        ask_question(session, q, own_card);
    for (const struct key *key = settings_keys; key->name; key++)
        if (!key_applies(session, key, own_card))
            draft_drop(&draft, key->name);
    review_other_keys(&draft);
}
