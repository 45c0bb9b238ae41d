#include "daemon/base/runtime.h"
#include "daemon/service.h"

int main(int argc, char **argv)
{
    struct options options;
    const int status = options_parse(&options, argc, argv);

    if (status >= 0)
        return status;
    return options.safe_off ? runtime_safe_off(&options) : daemon_run(&options);
}
