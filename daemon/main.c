#include "daemon/probe/probe.h"
#include "daemon/service.h"

int main(int argc, char **argv)
{
    struct options options;
    const int status = options_parse(&options, argc, argv);

    if (status >= 0)
        return status;
    if (options.probe)
        return probe_run(options.config, options.panel_dir);

    struct runtime runtime = {
        .directory = options.runtime_dir, .simulated = options.simulated_panel, .lock_fd = -1};
    return options.safe_off ? runtime_safe_off(&runtime) : service_run(&options, &runtime);
}
