/* One question to polkit. */
#pragma once

#include <stdbool.h>
#include <systemd/sd-bus.h>

/* May the sender of `call` do `action`? A prompt is allowed if the call allows one. */
int polkit_ask(sd_bus_message *call, const char *action, sd_bus_slot **slot,
               sd_bus_message_handler_t on_answer, void *context);
/* Takes down the prompt of a caller who has gone. */
void polkit_cancel(sd_bus *bus, const char *sender);
/* An error, as when there is no polkit, is a no. */
bool polkit_allows(sd_bus_message *answer);
