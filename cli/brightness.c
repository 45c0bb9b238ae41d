/* set-brightness, get-brightness and dim. */
#include "client.h"
#include "config/quantity.h"
#include "core/fade.h"

#include <stdlib.h>
#include <strings.h>

#define DIGITS "0123456789"

struct request {
    const char *method;
    double amount;
    uint32_t fade_ms;
};

/* Stricter than strtod(), which would take "nan", "1e2" and "0x10". */
static char *scan_amount(char *text, double *amount)
{
    const size_t whole = strspn(text, DIGITS);
    const bool has_point = text[whole] == '.' || text[whole] == ',';
    const size_t decimals = has_point ? strspn(text + whole + 1, DIGITS) : 0;
    char number[64];

    if ((has_point ? decimals : whole) == 0 ||
        !TEXT_SET(number, "%.*s.%.*s", (int)whole, text, (int)decimals, text + whole + has_point))
        return NULL;
    *amount = strtod(number, NULL);
    return text + whole + has_point + decimals;
}

static bool parse_request(const char *given, struct request *request)
{
    char text[80];

    if (!TEXT_SET(text, "%s", given) || !*text)
        return false;
    if (strcasecmp(text, "min") == 0 || strcasecmp(text, "max") == 0)
        TEXT_SET(text, "%d", strcasecmp(given, "max") == 0 ? 100 : 0);
    char *last = text + strlen(text) - 1;
    const bool sign_leads = strchr("+-", text[0]), sign_trails = !sign_leads && strchr("+-", *last);
    const bool negative = (sign_leads ? text[0] : *last) == '-';

    if (sign_trails)
        *last = '\0';
    char *unit = scan_amount(text + sign_leads, &request->amount);
    if (!unit)
        return false;
    unit = text_trim(unit);

    const bool is_step = sign_leads || sign_trails;
    if (!*unit || text_equal(unit, "%"))
        request->method = is_step ? "StepBrightness" : "SetBrightness";
    else if (!is_step && (strcasecmp(unit, "nits") == 0 || strcasecmp(unit, "nit") == 0))
        request->method = "SetLuminance";
    else if (!is_step && strcasecmp(unit, "mA") == 0)
        request->method = "SetCurrent";
    request->amount *= negative ? -1 : 1;
    return request->method;
}

bool brightness_is_value(const char *text)
{
    return parse_request(text, &(struct request){0});
}

/* A bare number must be whole, since "1.5" is more likely seconds than milliseconds. */
static bool parse_fade(const char *text, uint32_t *fade_ms)
{
    const struct quantity_rule rule = {DIMENSION_TIME, {0, (int64_t)(FADE_MAX_MS * MSEC)}};
    struct phrase why;
    int64_t fade_us;

    if (text_is_number(text)) {
        *fade_ms = (uint32_t)MIN(strtoul(text, NULL, 10), FADE_MAX_MS + 1);
        return *fade_ms <= FADE_MAX_MS;
    }
    if (quantity_parse(text, rule, &fade_us, &why) < 0)
        return false;
    *fade_ms = (uint32_t)howmany((uint64_t)fade_us, MSEC);
    return true;
}

/* The arguments, since a unit may stand apart from its number. */
static struct phrase value_of(const struct cli *cli)
{
    struct phrase value = {""};

    for (size_t i = 0; i < cli->count; i++)
        TEXT_ADD(value.text, "%s%s", i > 0 && *cli->arguments[i] ? " " : "", cli->arguments[i]);
    return value;
}

static int read_fade(const struct cli *cli, uint32_t *fade_ms)
{
    if (!cli->fade || parse_fade(cli->fade, fade_ms))
        return EXIT_SUCCESS;
    return cli_fail(EXIT_USAGE,
                    "--fade %s is not a time of 0-%d s, in s or ms; write it like 200ms or 1.5s",
                    cli->fade, FADE_MAX_MS / 1000);
}

static int read_request(const struct cli *cli, struct request *request)
{
    const struct phrase given = value_of(cli);
    const char *value = given.text;

    if (!parse_request(value, request))
        return cli_fail(
            EXIT_USAGE,
            "'%s' is not a brightness; write a level of 0-100 like 40 or 40.5%%, min or "
            "max, a step like +5%% or 5%%-, or 120nits, or 4.5mA",
            value);
    if (text_equal(request->method, "SetBrightness") && request->amount > 100)
        return cli_fail(EXIT_USAGE, "%s is out of range; use 0-100 %%", value);
    return read_fade(cli, &request->fade_ms);
}

static int print_brightness(const struct cli *cli, double percent)
{
    struct json json = {0};

    if (cli->json) {
        json_open(&json, NULL, '{');
        if (cli->several)
            json_text(&json, "name", cli->display);
        json_number(&json, "brightness", percent);
        json_close(&json, '}');
    } else if (cli->several) {
        printf("%s: %g\n", cli->display, percent);
    } else {
        printf("%g\n", percent);
    }
    return EXIT_SUCCESS;
}

int check_set_brightness(const struct cli *cli)
{
    return read_request(cli, &(struct request){0});
}

int command_set_brightness(struct cli *cli)
{
    CLEANUP(sd_bus_message_unrefp) sd_bus_message *reply = NULL;
    struct request request = {0};
    int status = read_request(cli, &request);

    if (status == EXIT_SUCCESS)
        status = client_call(cli, request.method, &reply, "du", request.amount, request.fade_ms);
    if (status != EXIT_SUCCESS || !cli->json)
        return status;
    double accepted;
    const int r = sd_bus_message_read(reply, "d", &accepted);
    return r < 0 ? client_bad_reply(r) : print_brightness(cli, accepted);
}

int command_get_brightness(struct cli *cli)
{
    double percent = 0;
    const int status = client_read_number(cli, "Brightness", &percent);

    return status == EXIT_SUCCESS ? print_brightness(cli, percent) : status;
}

static int read_dim(const struct cli *cli, struct request *request)
{
    const struct phrase value = value_of(cli);

    if (cli->count > 0 && (!parse_request(value.text, request) ||
                           !text_equal(request->method, "SetBrightness") || request->amount > 100))
        return cli_fail(EXIT_USAGE, "'%s' is not a level; write one of 0-100 %%, like 10%%",
                        value.text);
    return read_fade(cli, &request->fade_ms);
}

int check_dim(const struct cli *cli)
{
    return read_dim(cli, &(struct request){0});
}

int command_dim(struct cli *cli)
{
    struct request request = {0};
    int status = read_dim(cli, &request);

    if (status == EXIT_SUCCESS && cli->count == 0)
        status = client_read_number(cli, "IdleBrightness", &request.amount);
    status = status ?: client_call(cli, "Dim", NULL, "du", request.amount, request.fade_ms);
    return status == EXIT_SUCCESS && cli->json ? command_status(cli) : status;
}
