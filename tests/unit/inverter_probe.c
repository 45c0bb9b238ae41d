/* Asking each simulated SMBus card what it is, while a controller drives it. */
#include "base/cleanup.h"
#include "inverter/probe.h"
#include "support/rig.h"
#include "support/test.h"

static char reading[200];

/* Probes the card of `rig` as that of `config`. Returns the report. */
static const char *probe(struct rig *rig, const struct display_config *config)
{
    CLEANUP(report_deinit) struct report report = {0};
    const struct settings *settings = &config->settings;
    const uint64_t before = rig->board.transfers;
    const int r = inverter_probe(&settings->inverter, &settings->wiring, rig->hardware.smbus,
                                 reading, sizeof(reading), &report);
    const uint64_t transfers = rig->board.transfers - before;

    ck_assert_uint_lt(transfers, 64);
    ck_assert_uint_eq(rig->board.were_writes & ((UINT64_C(1) << transfers) - 1), 0);
    ck_assert((r < 0) == (report.errors > 0));
    return test_format("%s", report_text(&report));
}

static const struct {
    enum card card;
    const char *reading;
} cards[] = {
    {CARD_BYTE, "not read"},          {CARD_BYTE_READABLE, "register AAh = "},
    {CARD_MAX8709, "fits a max8709"}, {CARD_MAX8759, "fits a max8759"},
    {CARD_DS3881, "fits a ds3881"},
};

TEST_EACH(a_lit_card_is_named_and_nothing_is_written, ARRAY_SIZE(cards))
{
    struct rig *rig = rig_lit(BOARD(EW03_VB, cards[_i].card, RAILS_PLAIN), "");

    ck_assert_str_eq(probe(rig, rig->config), "");
    assert_contains(reading, cards[_i].reading);
    rig_run(5 * SECOND);
    ck_assert_str_eq(rig_edges(rig), "");
}

TEST(a_silent_card_and_another_chip_are_errors)
{
    struct rig *rig = rig_lit(BOARD(EW03_VB, CARD_MAX8709, RAILS_PLAIN), "");
    CLEANUP(freep)
    struct display_config *other =
        board_config(board_section(BOARD(EW03_VB, CARD_MAX8759, RAILS_PLAIN), "lcd", "").text);

    assert_contains(probe(rig, other), "max8759");
    assert_lacks(reading, "fits");
    rig_inject(rig, SIM_BUS_ERROR);
    assert_contains(probe(rig, rig->config), "no max8709 answers at 0x2c");
}
