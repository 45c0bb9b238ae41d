#include "cli/setup/floor.h"

#include "base/text.h"
#include "cli/setup/draft.h"
#include "cli/setup/trial.h"

/* Steps are this large near the permitted floor, and twice as large far above it. */
#define DUTY_STRIDE_PPM (5 * PPM_PER_PERCENT)
#define CURRENT_STRIDE_UA 250
#define NEAR_STRIDES 5

enum appearance { STEADY, FLICKERS, BRIGHTER };

/* The limit that is lowered step by step, min_duty or min_current, and the range of its values. */
struct descent {
    enum limit limit;
    enum dimension dimension;
    int64_t stride;
    int64_t top;
    int64_t bottom; /* this gives the permitted floor */
};

static int64_t least_at(const struct scale *scale, uint32_t step)
{
    return scale->dimming == DIMMING_DUTY ? scale_duty_ppm(scale, step).min
                                          : scale_burst_ua(scale, step).min;
}

static struct descent plan(const struct limits *whole, const struct limits *narrow)
{
    const bool by_duty = whole->scale.dimming == DIMMING_DUTY;

    return (struct descent){
        .limit = by_duty ? LIMIT_MIN_DUTY : LIMIT_MIN_CURRENT,
        .dimension = by_duty ? DIMENSION_FRACTION : DIMENSION_CURRENT,
        .stride = by_duty ? DUTY_STRIDE_PPM : CURRENT_STRIDE_UA,
        .top = least_at(&narrow->scale, narrow->ceiling_step),
        .bottom = least_at(&whole->scale, whole->floor_step),
    };
}

/* The next round value below `value`, or the bottom. */
static int64_t step_down(const struct descent *descent, int64_t value)
{
    const bool is_far = value - descent->bottom > NEAR_STRIDES * descent->stride;
    const int64_t stride = descent->stride * (is_far ? 2 : 1);

    return MAX((value - 1) / stride * stride, descent->bottom);
}

static bool run_at(struct session *session, const struct display_config *display,
                   struct settings *narrow, enum limit limit, int64_t value)
{
    draft_set_limit(narrow, limit, value);
    return trial_run(session, *narrow, display->settings.inverter.dim_only) &&
           trial_set_level(session, 0);
}

static enum appearance ask_appearance(struct session *session, const struct descent *descent,
                                      int64_t value, bool is_first)
{
    char question[160];
    const bool by_duty = descent->limit == LIMIT_MIN_DUTY;

    trial_show_lamp(session);
    TEXT_SET(question, "This is %.*f %s. How is the light?", by_duty ? 0 : 2,
             (double)value / (by_duty ? PPM_PER_PERCENT : 1000), by_duty ? "% duty" : "mA");
    return (enum appearance)ask_word(question, is_first ? WORDS("steady", "flickers")
                                                        : WORDS("steady", "flickers", "brighter"));
}

bool floor_find(struct session *session, const struct display_config *display,
                struct settings narrow)
{
    struct display_config running;

    if (!trial_resolve(session, &narrow, &running, NULL))
        return false;

    const struct descent descent = plan(&display->limits, &running.limits);
    int64_t value = MAX(descent.top / descent.stride * descent.stride, descent.bottom), steady = 0;
    enum appearance appearance = STEADY;

    say("Now the lamp is dimmed in steps. Answer 'flickers' as soon as it flickers, is uneven or "
        "goes out, and 'brighter' if a step makes it brighter.");
    while (steady != descent.bottom) {
        if (!run_at(session, display, &narrow, descent.limit, value))
            return false;
        appearance = ask_appearance(session, &descent, value, steady == 0);
        if (appearance != STEADY)
            break;
        steady = value;
        value = step_down(&descent, value);
    }

    if (appearance == STEADY) {
        say("The lamp is steady down to the lowest level that is permitted.");
        return true;
    }
    if (appearance == BRIGHTER) {
        say("Then the polarity is wrong after all. Try again, with a white picture.");
        return false;
    }
    if (steady == 0) {
        say("A lamp that flickers this high up is worn, or its card is not driven as it should be. "
            "Check the card's supply, and any PWM frequency, against its documents.");
        return false;
    }
    draft_set_limit(&session->settings, descent.limit, steady);
    say("From now on, 0 %% is the last steady level, %s = %s. Raise that if the lamp flickers when "
        "cold.",
        limit_name(descent.limit), quantity_format(steady, descent.dimension).text);
    return run_at(session, display, &narrow, descent.limit, steady);
}
