#include <cstdlib>

#include "command.hpp"
#include "gpu/fault.hpp"

int main(int argc, char** argv) {
    using namespace hw;
    // HDF5's lock would keep a running model from writing to a file that is open here.
    setenv("HDF5_USE_FILE_LOCKING", "FALSE", 0);
    const Command program{.name = "highwater",
                          .summary = "Highwater shows a flood model's output as a 3D city.",
                          .examples = {"view                            the demo",
                                       "view my-run --terrain dem.tif   a model run over your own terrain",
                                       "render my-scene -o flood.png    a picture, with no display",
                                       "probe --help                    a command's flags and examples"},
                          .explain = gpu::explain};
    return runProgram(program,
                      {viewCommand(), launchCommand(), renderCommand(), infoCommand(), probeCommand(), planCommand(),
                       reportCommand(), exportCommand(), simulateCommand(), vesselsCommand(), routeCommand(),
                       layoutCommand(), markerCommand(), benchCommand(), doctorCommand(), cacheCommand()},
                      argc, argv);
}
