/*
 * A card whose dimming input is a PWM signal, as it is or filtered. The code is the share of each
 * period for which the pin is high, in thousandths.
 *
 * We never change the channel's polarity: many controllers cannot, and the rest must be disabled
 * first, which would blink the lamp. We work out the duty for the polarity that it has.
 */
#include "inverter/driver.h"

#define STEPS 1000
/* Intel's controllers round the duty down to 255ths. */
#define COARSE_STEPS 255
#define NSEC_PER_SEC INT64_C(1000000000)

static int64_t duty_for(const struct inverter *inverter, uint32_t code, int64_t period_ns)
{
    /* Rounded toward more light, so that the floor holds. */
    const int64_t high_ns = inverter->settings->polarity == POLARITY_INVERTED
                                ? period_ns * code / STEPS
                                : howmany(period_ns * code, STEPS);

    return inverter->pwm_state.inversed ? period_ns - high_ns : high_ns;
}

/* With only one permitted code, a nanosecond's difference has to do. */
static int64_t duty_beside(const struct inverter *inverter, uint32_t code, int64_t period_ns)
{
    const uint32_t other = code_beside(inverter, code);
    const int64_t duty_ns = duty_for(inverter, other, period_ns);

    if (other != code)
        return duty_ns;
    return duty_ns > 0 ? duty_ns - 1 : 1;
}

/*
 * Makes sure that the lamp stays off while the period changes. Only a duty of zero means the same
 * at every period, so any other off code stops the channel.
 */
static int prepare_off(struct inverter *inverter, int64_t duty_ns)
{
    struct pwm *pwm = inverter->hardware->pwm;
    struct pwm_state *state = &inverter->pwm_state;
    int r = duty_ns == 0 ? pwm->ops->set_duty(pwm, 0) : pwm->ops->set_enabled(pwm, false);

    if (r >= 0)
        r = pwm->ops->get(pwm, state);
    return r >= 0 && state->enabled && (duty_ns != 0 || state->duty_ns != 0) ? WRITE_NOT_TAKEN : r;
}

/* Starting the channel at any other duty would light a card with no enable. */
static int confirm_off(struct pwm *pwm, int64_t period_ns, int64_t duty_ns)
{
    struct pwm_state state;
    const int r = pwm->ops->get(pwm, &state);

    return r >= 0 && (state.period_ns != period_ns || state.duty_ns != duty_ns) ? WRITE_NOT_TAKEN
                                                                                : r;
}

/* It divides into whole steps. */
static int64_t configured_period_ns(const struct inverter *inverter)
{
    return NSEC_PER_SEC / inverter->settings->pwm_frequency_hz / STEPS * STEPS;
}

/*
 * Period and duty are two writes, and between them the ratio is wrong. So a lamp that firmware lit
 * keeps its period until it is next off.
 */
static bool keeps_period(const struct inverter *inverter, const struct pwm_state *found)
{
    return inverter->lamp == LAMP_ENABLED && found->enabled && found->period_ns >= STEPS &&
           (inverter->taken_over || found->period_ns == inverter->pwm_state.period_ns);
}

/* The kernel refuses a duty above the period, at every moment. */
static int set_period_and_duty(struct pwm *pwm, int64_t old_period_ns, int64_t period_ns,
                               int64_t duty_ns)
{
    int r = period_ns > old_period_ns ? pwm->ops->set_period(pwm, period_ns) : 0;

    if (r >= 0)
        r = pwm->ops->set_duty(pwm, duty_ns);
    if (r >= 0 && period_ns < old_period_ns)
        r = pwm->ops->set_period(pwm, period_ns);
    return r;
}

/* Starts or sets the channel at the off code, with no other duty on the way. */
static int set_up_off(struct inverter *inverter, int64_t period_ns, int64_t duty_ns)
{
    struct pwm *pwm = inverter->hardware->pwm;
    const struct pwm_state *state = &inverter->pwm_state;
    int r = state->enabled && period_ns != state->period_ns ? prepare_off(inverter, duty_ns) : 0;

    if (r >= 0)
        r = set_period_and_duty(pwm, state->period_ns, period_ns, duty_ns);
    if (r < 0 || state->enabled)
        return r;
    return confirm_off(pwm, period_ns, duty_ns) ?: pwm->ops->set_enabled(pwm, true);
}

/* Starts or sets the channel at `first_ns`, for the reason at code_beside(), and then `duty_ns`. */
static int set_up_lit(struct inverter *inverter, int64_t period_ns, int64_t first_ns,
                      int64_t duty_ns)
{
    struct pwm *pwm = inverter->hardware->pwm;
    int r = set_period_and_duty(pwm, inverter->pwm_state.period_ns, period_ns, first_ns);

    if (r >= 0 && !inverter->pwm_state.enabled)
        r = pwm->ops->set_enabled(pwm, true);
    if (r >= 0 && first_ns != duty_ns)
        r = pwm->ops->set_duty(pwm, duty_ns);
    return r;
}

static int set_up(struct inverter *inverter, uint32_t code)
{
    struct pwm *pwm = inverter->hardware->pwm;
    struct pwm_state found;
    int r = pwm->ops->get(pwm, &found);

    if (r < 0)
        return r;
    const bool keep = keeps_period(inverter, &found);
    const int64_t period_ns = keep ? found.period_ns : configured_period_ns(inverter);

    inverter->pwm_state = found;
    const int64_t duty_ns = duty_for(inverter, code, period_ns);
    if (code_is_off(inverter->settings, code))
        r = set_up_off(inverter, period_ns, duty_ns);
    else if (keep && inverter->taken_over)
        r = pwm->ops->set_duty(pwm, duty_ns);
    else
        r = set_up_lit(inverter, period_ns, duty_beside(inverter, code, period_ns), duty_ns);
    inverter->pwm_state.period_ns = period_ns;
    return r;
}

static int pwm_write(struct inverter *inverter, uint32_t code, bool setup)
{
    struct pwm *pwm = inverter->hardware->pwm;

    if (setup)
        return set_up(inverter, code);
    return pwm->ops->set_duty(pwm, duty_for(inverter, code, inverter->pwm_state.period_ns));
}

static int pwm_read(struct inverter *inverter, struct inverter_reading *reading)
{
    struct pwm *pwm = inverter->hardware->pwm;
    struct pwm_state state;
    const int r = pwm->ops->get(pwm, &state);

    if (r < 0)
        return r;
    reading->misconfigured =
        !state.enabled || state.period_ns != inverter->pwm_state.period_ns ||
        state.inversed != inverter->pwm_state.inversed ||
        state.duty_ns != duty_for(inverter, inverter->sent_code, state.period_ns);
    reading->code = inverter->sent_code;
    /* A card with no enable needs a resistor that holds it off while the channel is stopped. */
    if (!state.enabled && inverter->settings->off.given) {
        reading->code = (uint32_t)inverter->settings->off.code;
    } else if (reading->misconfigured && state.period_ns > 0) {
        const int64_t high_ns = state.inversed ? state.period_ns - state.duty_ns : state.duty_ns;

        reading->code = (uint32_t)(high_ns * STEPS / state.period_ns);
    }
    return 0;
}

const struct inverter_kind inverter_pwm = {
    .name = "pwm",
    .summary = "a PWM signal, or a DC level that is filtered from one",
    .traits = TRAIT_PWM | TRAIT_DIMS | TRAIT_POLARITY | TRAIT_GENERIC,
    .codes = {0, STEPS},
    .coarse_steps = COARSE_STEPS,
    .driver = &(const struct driver){.write = pwm_write, .read = pwm_read},
};
