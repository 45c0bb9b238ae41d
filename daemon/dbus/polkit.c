#include "daemon/dbus/polkit.h"

#include "base/base.h"

#define POLKIT "org.freedesktop.PolicyKit1"
#define POLKIT_PATH "/org/freedesktop/PolicyKit1/Authority"
#define POLKIT_AUTHORITY POLKIT ".Authority"
#define ALLOW_USER_INTERACTION 1U
#define PROMPT_TIMEOUT_US (5 * MINUTE)

int polkit_ask(sd_bus_message *call, const char *action, sd_bus_slot **slot,
               sd_bus_message_handler_t on_answer, void *context)
{
    CLEANUP(sd_bus_message_unrefp) sd_bus_message *question = NULL;
    sd_bus *bus = sd_bus_message_get_bus(call);
    const char *sender = sd_bus_message_get_sender(call);
    const uint32_t flags =
        sd_bus_message_get_allow_interactive_authorization(call) > 0 ? ALLOW_USER_INTERACTION : 0;
    int r = sd_bus_message_new_method_call(bus, &question, POLKIT, POLKIT_PATH, POLKIT_AUTHORITY,
                                           "CheckAuthorization");

    /* A caller has one question open at a time, so its name serves as the id for cancelling. */
    if (r >= 0)
        r = sd_bus_message_append(question, "(sa{sv})sa{ss}us", "system-bus-name", 1, "name", "s",
                                  sender, action, 0, flags, sender);
    return r < 0 ? r
                 : sd_bus_call_async(bus, slot, question, on_answer, context, PROMPT_TIMEOUT_US);
}

void polkit_cancel(sd_bus *bus, const char *sender)
{
    sd_bus_call_method_async(bus, NULL, POLKIT, POLKIT_PATH, POLKIT_AUTHORITY,
                             "CancelCheckAuthorization", NULL, NULL, "s", sender);
}

bool polkit_allows(sd_bus_message *answer)
{
    int authorised = false;

    return !sd_bus_message_is_method_error(answer, NULL) &&
           sd_bus_message_enter_container(answer, 'r', "bba{ss}") > 0 &&
           sd_bus_message_read(answer, "b", &authorised) > 0 && authorised;
}
