#include "help.h"

#include "base/text.h"
#include "flags.h"

#include <stdio.h>
#include <string.h>

static void print_entry(const char *name, const char *usage)
{
    printf("  %s %-*s ", name, (int)(22 - strlen(name)), usage ?: "");
}

static void print_summary(const char *summary, const char *alias)
{
    if (alias)
        printf("%s (also %s)\n", summary, alias);
    else
        puts(summary);
}

void help_print(void)
{
    puts("Usage: inverterctl [OPTION...] COMMAND\n"
         "Control the CCFL backlights that inverterd drives.\n\nCommands:");
    for (const struct command *command = commands; command->name; command++) {
        print_entry(command->name, command->usage);
        print_summary(command->summary, command->alias);
    }
    print_entry("help", "[COMMAND]");
    puts("show a command's options, and an example\n\nOptions:");
    for (const struct flag *flag = flags; flag->name; flag++) {
        print_entry(flag->name, flag->value);
        printf("%s%s", flag_commands(flag).text, flag->commands[0] ? ": " : "");
        print_summary(flag->summary, flag->alias);
    }
    puts("  --help, --version\n\n"
         "0 % is the dimmest permitted level, never off.\n"
         "To begin, run 'sudo inverterctl setup'. The manual is 'man inverterctl'.");
}

/* What the option does for this command, or NULL if the command does not take it. */
static const char *flag_summary(const struct flag *flag, const struct command *command)
{
    const bool names_displays = flag->offset == offsetof(struct cli, display_names);

    for (size_t i = 0; i < ARRAY_SIZE(command->refuses) && command->refuses[i]; i++)
        if (text_equal(command->refuses[i], flag->name))
            return NULL;
    if (names_displays && command->displays == DISPLAYS_IGNORED)
        return NULL;
    if (names_displays && command->displays == DISPLAYS_ONE)
        return "act on NAME";
    return flag_goes_with(flag, command->name) ? flag->summary : NULL;
}

void help_print_command(const struct command *command)
{
    printf("Usage: inverterctl [OPTION...] %s%s%s\n  ", command->name, command->usage ? " " : "",
           command->usage ?: "");
    print_summary(command->summary, command->alias);
    puts("\nOptions:");
    for (const struct flag *flag = flags; flag->name; flag++) {
        const char *summary = flag_summary(flag, command);

        if (!summary)
            continue;
        print_entry(flag->name, flag->value);
        print_summary(summary, flag->alias);
    }
    printf("\nExample:\n  inverterctl %s\n", command->example);
}
