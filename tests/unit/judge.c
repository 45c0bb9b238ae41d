/* The judge must object to each broken rule, or its silence proves nothing. */
#include "support/rig.h"
#include "support/test.h"

/* A script: V/v, D/d and L/l switch VDD, video and the lamp; =N writes a code; N waits N ms. */
static const struct {
    const char *script;
    const char *verdict;
} cases[] = {
    {"V 10 D 200 =39 L 5000 l 200 d 50 v 410 V", NULL},
    {"V 10 D 200 =38 L", "rule 2"},
    {"V 10 D 200 L", "rule 2"},
    {"V 10 D 200 =39 L l L", "rule 2"},
    {"V 10 D 200 =39 L =38", "rule 1"},
    {"V 10 D 199 =39 L", "before T5"},
    {"V 10 =39 L", "without VDD and video"},
    {"V 10 D 200 =39 L d", "under a lit lamp"},
    {"V 10 D 200 =39 L l 199 d", "before T6"},
    {"V 10 D v", "under video"},
    {"V v 409 V", "before T4"},
    {"D", "without VDD"},
    {"V 9 D", "before VDD had risen"},
    {"V 51 D", "T2 overran"},
    {"V 10 D d 51 v", "T3 overran"},
};

TEST_EACH(it_names_the_rule, ARRAY_SIZE(cases))
{
    struct rig *rig = rig_new(BOARD(EW03_VB, CARD_BYTE_READABLE, RAILS_PLAIN), "");
    struct hardware *hardware = &rig->hardware;

    ck_assert_int_eq(open_devices(hardware, &rig->board, rig->config), 0);
    for (const char *word = cases[_i].script; word; word = strchr(word, ' ')) {
        const char *const letters = "vVdDlL";

        word += *word == ' ';
        const char *letter = strchr(letters, *word);
        if (letter) {
            struct gpio *line = hardware->lines[(letter - letters) / 2];

            line->ops->set(line, (letter - letters) % 2);
        } else if (*word == '=') {
            hardware->smbus->ops->write_byte(hardware->smbus, 0xaa, strtol(word + 1, NULL, 10));
        } else {
            rig_clock.now_us += strtol(word, NULL, 10) * MSEC;
        }
    }
    if (cases[_i].verdict)
        assert_contains(rig->board.judge.violation ?: "none", cases[_i].verdict);
    else
        ck_assert_uint_eq(rig->board.judge.violations, 0);
    /* A fresh board, so that the rig's own check of the judge passes. */
    sim_board_init(&rig->board, rig->config, &rig_clock.port, EDGES_NONE);
}
