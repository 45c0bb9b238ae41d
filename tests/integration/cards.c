/* What a user sees of cards that cannot dim, or cannot be turned off. */
#include "support/service.h"

static void simulate(enum card card, enum rails rails)
{
    service_simulate(board_section((struct board_kind){EW03_VB, card, rails}, "lcd", "").text);
    await_property("lcd", "State", "on");
}

TEST(a_level_for_an_on_off_card_is_a_named_error)
{
    struct call call;

    simulate(CARD_ON_OFF, RAILS_PLAIN);
    for (const char *const *level = ARGV("40", "+5%", "100nits", "5mA"); *level; level++)
        ctl_refuses(1, "this card has no dimming", "set-brightness", *level);
    call_begin(&call, service_bus, "SetBrightness", "du", 40.0, 0);
    ck_assert_str_eq(call_end(&call), ERROR_NOT_SUPPORTED);
    ck_assert_str_eq(ctl("get-brightness"), "100\n");
    assert_contains(ctl("status", "--json"), "\"can_dim\": false, \"can_switch\": true");
    ctl("off");
}

TEST(dim_only_wiring_dims_refuses_off_and_stops_cleanly)
{
    simulate(CARD_DIM_ONLY, RAILS_NONE);
    ctl("set-brightness", "0");
    ck_assert_str_eq(property("lcd", "Code"), "39");
    ctl_refuses(1, "this wiring only dims", "off");
    ctl_refuses(1, "this wiring only dims", "lamp", "off");
    ctl("on");
    assert_contains(ctl("status", "--json"), "\"can_dim\": true, \"can_switch\": false");
    assert_contains(service_stop(), "cannot set a permitted brightness before the lamp lights");
}

TEST(a_reload_to_dim_only_wiring_and_back_keeps_working)
{
    const struct board_kind dim_only = {EW03_VB, CARD_DIM_ONLY, RAILS_NONE};
    const struct board_kind switched = {EW03_VB, CARD_BACKLIGHT, RAILS_PLAIN};

    service_simulate(board_section(switched, "lcd", "").text);
    ctl("off");
    scratch_write("inverterd.conf", board_section(dim_only, "lcd", "").text);
    ctl("reload");
    ctl("lamp", "on");
    scratch_write("inverterd.conf", board_section(switched, "lcd", "").text);
    ctl("reload");
    await_property("lcd", "State", "on");
    ctl("off");
}

TEST(the_ceiling_of_a_table_that_ends_early_is_named)
{
    const struct board_text text =
        board_section((struct board_kind){GENERIC, CARD_MAX8759, RAILS_PLAIN}, "lcd",
                      "duty_table = 0x50: 31 %, 0xc0: 100 %\n");

    service_simulate(text.text);
    ctl("set-brightness", "100");
    ck_assert_str_eq(property("lcd", "Code"), "192");
    ck_assert_str_eq(property("lcd", "CeilingRule"), "duty_table");
}

TEST_EACH(a_sharp_panel_is_simulated_and_its_t2_shown_from_the_rise, 2)
{
    service_start(test_format("--simulate=%s", panel_ids[LQ104 + _i]));
    ctl("on");
    assert_contains(ctl("limits"), "T2 VDD risen to video");
    assert_contains(ctl("limits", "--json"), "\"t2_after_rise\": true");
}
