#include "support/boards.h"

#include "base/cleanup.h"
#include "base/text.h"

const char *const panel_ids[PANEL_COUNT] = {
    "auo-b141xg09-v2", "auo-b141xg09-v4", "auo-b141xg09-v5",   "auo-b141ew02-v4",
    "auo-b141ew03-vb", "generic-ccfl",    "sharp-lq104v1dg51", "sharp-lq057q3dc02",
};

/* @ stands for the display's name, and $ for a current that suits the panel. */
#define RATED "rated_current = $\n"
#define BUS "i2c_bus = @\ni2c_address = 0x2c\n"
#define PIN "lamp_gpio = @:2\n"
#define NO_PIN "lamp_gpio = none\n"

static const char *const cards[CARD_DIM_ONLY + 1] = {
    "inverter = smbus-byte\npolarity = inverted\n" RATED BUS PIN,
    "inverter = smbus-byte\npolarity = normal\nresolution = 8 bits\nreadback = on\n" RATED BUS PIN,
    "inverter = max8709\n" RATED BUS PIN,
    "inverter = max8759\n" RATED BUS PIN,
    "inverter = max8759\n" RATED BUS,
    "inverter = pwm\npwm_chip = /@\npolarity = inverted\nfault_gpio = @:4\n" RATED PIN,
    "inverter = pwm\npwm_chip = /@\npwm_mode = amplitude\npwm_frequency = 20 kHz\n"
    "zero_current = 1.8-2.2 mA\nrated_current = 6.8-7.4 mA\n"
    "current_sensor = @\ncurrent_scale = 10 uA\n" PIN,
    "inverter = pwm\npwm_chip = /@\npwm_filtered = on\npwm_frequency = 20 kHz\n"
    "code_range = 0-545\ndimmed_current = 2.7 mA at 30 %\n" RATED PIN,
    "inverter = sysfs\noutput = @:out_voltage0_raw\ncode_range = 500-3000\npolarity = inverted\n"
    "dimming = amplitude\nzero_current = 1.8-2.2 mA\nrated_current = 6.8-7.4 mA\n" PIN,
    "inverter = on-off\nfault_gpio = @:4\n" RATED PIN,
    "inverter = ds3881\ni2c_bus = @\ni2c_address = 0x50\nlamp_gpio = @:2 active-low\n" RATED,
    "inverter = ds3882\ni2c_bus = @\ni2c_address = 0x53\n" RATED,
    "inverter = pwm\npwm_chip = /@\npwm_frequency = 670 Hz\noff_code = 0\n" RATED NO_PIN,
    "inverter = sysfs\noutput = @:brightness\ncode_range = 0-96000\noff_code = 0\n" RATED NO_PIN,
    "inverter = smbus-byte\npolarity = inverted\nresolution = 8 bits\nreadback = on\n"
    "code_range = 0-128\noff_code = 255\n" RATED BUS NO_PIN,
    "inverter = sysfs\noutput = @:brightness\ncode_range = 0-255\ntemperature_sensor = @\n" RATED
        NO_PIN,
};

static const char *const rails[RAILS_COUNT] = {
    "vdd_gpio = @:0\nvideo_gpio = @:1\nvdd_sense_gpio = @:3\ntemperature_sensor = @\n",
    "vdd_gpio = @:0\nvideo_gpio = @:1\n",
    "vdd_gpio = @:0\nvdd_sense_gpio = @:3\n",
    "video_gpio = @:1\nvdd_sense_gpio = @:3\n",
    "vdd_sense_gpio = @:3\n",
    "",
};

/*
 * The first cards meet the first six panels on each wiring. The other cards meet each wiring once,
 * and by turns a panel with each kind of T2.
 */
static bool is_combined(struct board_kind kind)
{
    if (kind.card == CARD_DIM_ONLY)
        return kind.rails == RAILS_NONE && kind.panel == EW03_VB;
    if (kind.card == CARD_PWM_NO_PIN)
        return kind.panel == LQ057;
    if (kind.card >= CARD_PWM_FILTERED)
        return kind.panel == ((kind.card + kind.rails) % 2 ? EW03_VB : LQ104);
    return kind.panel < LQ104 || (kind.panel == LQ104 && kind.card == CARD_MAX8759);
}

/* Returns how many there are, and sets `found` to the one with that number. */
static int find_board(int number, struct board_kind *found)
{
    int count = 0;

    for (enum rails each = 0; each < RAILS_COUNT; each++)
        for (enum card card = 0; card <= CARD_DIM_ONLY; card++)
            for (enum panel_name panel = 0; panel < PANEL_COUNT; panel++)
                if (is_combined((struct board_kind){panel, card, each}) && count++ == number)
                    *found = (struct board_kind){panel, card, each};
    return count;
}

int board_count(void)
{
    return find_board(-1, NULL);
}

struct board_kind board_numbered(int number)
{
    struct board_kind kind = {0};

    find_board(number, &kind);
    return kind;
}

struct board_text board_section(struct board_kind kind, const char *name, const char *more)
{
    const char *rated = kind.panel == LQ057 ? "5.0-5.2 mA" : "5.5-6.5 mA";
    struct board_text pattern, result = {""};

    TEXT_SET(pattern.text, "[display @]\npanel = %s\n%s%s%s", panel_ids[kind.panel],
             cards[kind.card], rails[kind.rails], more);
    for (const char *c = pattern.text; *c; c++)
        if (*c == '@' || *c == '$')
            TEXT_ADD(result.text, "%s", *c == '@' ? name : rated);
        else
            TEXT_ADD(result.text, "%c", *c);
    return result;
}

struct display_config *board_config(const char *text)
{
    CLEANUP(config_deinit) struct config config = {0};
    CLEANUP(report_deinit) struct report report = {0};
    const char *panels = getenv("INVERTERD_PANEL_DIR") ?: SOURCE_DIR "/config/panels";

    if (config_parse(&config, "test.conf", text, strlen(text), panels, &report) < 0) {
        report_print(&report, stderr);
        abort();
    }
    return TAKE(config.displays[0]);
}
