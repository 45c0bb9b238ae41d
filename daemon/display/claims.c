#include "daemon/display/claims.h"

#include "base/text.h"
#include "daemon/display/internal.h"

/* A display's claims are numbered: first its lines, and then these. */
enum { CLAIM_DIMMING = LINE_COUNT, CLAIM_ADDRESS, CLAIM_COUNT };

struct claim {
    const char *key;
    char what[32]; /* equal for two claims of one kind */
    struct device_id id;
};

static struct claim claim_of(const struct display *display, size_t number)
{
    const struct hardware *hardware = &display->devices.hardware;
    struct claim claim = {.key = "i2c_address"};

    if (number < LINE_COUNT)
        return (struct claim){line_key((enum line)number), "line", hardware->line_ids[number]};
    if (number == CLAIM_DIMMING && hardware->pwm)
        return (struct claim){"pwm_chip", "channel", hardware->pwm->id};
    if (number == CLAIM_DIMMING && hardware->file)
        return (struct claim){"output", "file", hardware->file->id};

    const int adapter = number == CLAIM_ADDRESS && hardware->smbus
                            ? hardware->smbus->ops->adapter(hardware->smbus)
                            : -1;
    if (adapter >= 0) {
        TEXT_SET(claim.what, "address on i2c-%d", adapter);
        claim.id.chip = (uint64_t)display->config->settings.wiring.i2c_address;
    }
    return claim;
}

static int check_pair(const struct display *display, const struct display *other,
                      struct report *report)
{
    struct claim claims[CLAIM_COUNT];

    /* Once each, since a bus's number is looked up in sysfs. */
    for (size_t i = 0; i < CLAIM_COUNT; i++)
        claims[i] = claim_of(other, i);
    for (size_t j = 0; j < CLAIM_COUNT; j++) {
        const struct claim ours = claim_of(display, j);

        if (ours.id.chip == 0)
            continue;
        /* Within one display, compare each claim only with those before it. */
        for (size_t i = 0; i < (other == display ? j : CLAIM_COUNT); i++) {
            const struct claim theirs = claims[i];

            if (ours.id.chip != theirs.id.chip || ours.id.index != theirs.id.index ||
                !text_equal(ours.what, theirs.what))
                continue;
            display_config_at(display->config, ours.key, report);
            return report_error(report, -EADDRINUSE,
                                "%s claims the same %s as %s of [display %s]; change one", ours.key,
                                ours.what, theirs.key, other->config->name);
        }
    }
    return 0;
}

int claims_check(const struct display *display, struct display *const *others, size_t count,
                 struct report *report)
{
    int r = check_pair(display, display, report);

    for (size_t i = 0; i < count && r >= 0; i++)
        if (others[i] != display)
            r = check_pair(display, others[i], report);
    return r;
}
