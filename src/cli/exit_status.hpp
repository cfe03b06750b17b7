// From the end of a command to one message and the program's exit status.
#pragma once

#include <functional>
#include <string>
#include <vector>

namespace rayflow {

class Communicator;

namespace cli {

enum class ExitStatus { done = 0, failed = 1, bad_input = 2, not_converged = 3 };

/// Prints a warning on standard error.
void warn(const std::string& message);

/// Runs `command`. If it throws, prints the message when `speak`, and gives the error's status.
ExitStatus status_of(const std::function<ExitStatus()>& command, bool speak = true);

/// Whether mpirun or its like started this process. It needs no MPI.
bool under_mpi_launcher();

/// Runs a command that needs MPI and PETSc. A failure on any rank ends it on all, and the first
/// rank prints the message.
ExitStatus on_all_ranks(const std::vector<std::string>& petsc_options,
                        const std::function<ExitStatus(const Communicator& world)>& command);

}  // namespace cli
}  // namespace rayflow
