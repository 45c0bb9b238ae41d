#include "control/safe_off.h"
#include "support/rig.h"
#include "support/test.h"

/* Through a real snapshot file, as after a crash. */
static int run_safe_off(struct rig *rig, struct report *report)
{
    CLEANUP(config_deinit) struct config config = {0};
    const char *path = scratch_path("wiring");
    FILE *stream = fopen(path, "w");
    struct ports *ports = sim_ports(&rig->board);

    safe_off_describe(rig->config, stream);
    fclose(stream);
    ck_assert_int_eq(config_load_settings(&config, path, report), 0);
    ck_assert(settings_same_wiring(&config.displays[0]->settings, &rig->config->settings));
    rig_crash(rig);
    return safe_off(&config, &ports, report);
}

TEST_EACH(a_crash_at_any_moment_ends_in_an_ordered_power_down, CARD_COUNT *RAILS_COUNT)
{
    struct rig *rig = rig_new(BOARD(EW03_VB, _i % CARD_COUNT, _i / CARD_COUNT), "t6 = 300 ms\n");
    struct report report = {0};

    for (uint64_t moment_ms = 0; moment_ms < 1400; moment_ms += 35) {
        rig_start(rig, BEGIN_LIT);
        rig_run(MIN(moment_ms, 1000) * MSEC);
        controller_request(&rig->controller, moment_ms > 1000 ? TARGET_OFF : TARGET_LIT);
        rig_run((moment_ms - MIN(moment_ms, 1000)) * MSEC);
        ck_assert_int_eq(run_safe_off(rig, &report), 0);
        ck_assert(!sim_board_view(&rig->board).lamp && !rig->board.level[LINE_VIDEO] &&
                  !rig->board.level[LINE_VDD]);
    }
}

TEST_EACH(a_lamp_that_will_not_go_off_keeps_its_panel_powered, 2)
{
    struct rig *rig =
        rig_lit(BOARD(EW03_VB, _i ? CARD_MAX8759_NO_PIN : CARD_BYTE, RAILS_PLAIN), "");
    CLEANUP(report_deinit) struct report report = {0};

    rig->board.broken_lines = BIT(LINE_LAMP);
    rig_inject(rig, SIM_BUS_ERROR);
    ck_assert_int_lt(run_safe_off(rig, &report), 0);
    assert_contains(report.text, _i ? "the panel stays powered" : "cannot switch lamp_gpio off");
    ck_assert(rig->board.level[LINE_VIDEO] && rig->board.level[LINE_VDD]);
}
