#include "daemon/display/simulation.h"

#include "base/cleanup.h"
#include "base/text.h"
#include "port/linux.h"

int simulation_config(const struct display_context *context, struct config *config,
                      struct report *report)
{
    CLEANUP(freep) struct panel *panel = calloc(1, sizeof(*panel));
    char text[512];

    report_at(report, "--simulate", 0);
    const int r =
        panel ? panel_load(panel, context->simulated_panel, context->panel_dir, report) : -ENOMEM;
    if (r < 0)
        return r;

    const struct inverter_kind *own = panel->card.inverter.kind;
    TEXT_SET(text,
             "[display lcd]\npanel = %s\n%s%s"
             "vdd_gpio = sim:0\nvideo_gpio = sim:1\nlamp_gpio = sim:2\nvdd_sense_gpio = sim:3\n"
             "temperature_sensor = sim\n",
             panel->id, own ? "" : "inverter = max8759\nrated_current = 5.5-6.5 mA\n",
             own && (own->traits & TRAIT_PWM) ? "pwm_chip = 0\n"
                                              : "i2c_bus = sim\ni2c_address = 0x2c\n");
    return config_parse(config, "--simulate", text, strlen(text), context->panel_dir, report);
}

struct sim_board *simulation_board_new(const struct display_context *context,
                                       const struct display_config *config, struct report *report)
{
    CLEANUP(freep) struct sim_board *board = calloc(1, sizeof(*board));
    CLEANUP(freep)
    struct panel *panel = config->settings.edid[0] ? calloc(1, sizeof(*panel)) : NULL;
    const int r = board ? sim_board_init(board, config, linux_clock(), EDGES_EVENTFD) : -ENOMEM;

    if (r < 0) {
        report_error(report, r, "cannot simulate display %s: %s", config->name, strerror(-r));
        return NULL;
    }
    if (panel && panel_load(panel, context->simulated_panel, context->panel_dir, report) < 0)
        return NULL;
    if (panel)
        sim_eeprom_fill(&board->eeprom, panel);
    /* In real time, another display's stuck bus can delay our noticing anything. */
    board->judge.slack_us = 2 * SECOND;
    return TAKE(board);
}
