#include "cli/exit_status.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <cstdio>
#include <cstdlib>
#include <new>

#include "parallel/communicator.hpp"
#include "parallel/runtime.hpp"
#include "rayflow/error.hpp"

namespace rayflow::cli {

void warn(const std::string& message) {
  std::fprintf(stderr, "rayflow: warning: %s\n", message.c_str());
}

ExitStatus status_of(const std::function<ExitStatus()>& command, bool speak) {
  const auto fail = [&](ExitStatus status, const char* message) {
    if (speak) std::fprintf(stderr, "rayflow: error: %s\n", message);
    return status;
  };
  try {
    const ExitStatus status = command();
    if (std::fflush(stdout) == 0 && std::ferror(stdout) == 0) return status;
    return fail(ExitStatus::failed, "cannot write to standard output; check its disk");
  } catch (const InputError& error) {
    return fail(ExitStatus::bad_input, error.what());
  } catch (const NotConverged& error) {
    return fail(ExitStatus::not_converged, error.what());
  } catch (const std::bad_alloc&) {
    return fail(ExitStatus::failed, "out of memory");
  } catch (const std::exception& error) {
    return fail(ExitStatus::failed, error.what());
  }
}

bool under_mpi_launcher() {
  return std::getenv("PMIX_RANK") != nullptr || std::getenv("PMI_RANK") != nullptr;
}

ExitStatus on_all_ranks(const std::vector<std::string>& petsc_options,
                        const std::function<ExitStatus(const Communicator& world)>& command) {
  // Run without a launcher, Open MPI would start a daemon that only serves to spawn more ranks.
  setenv("OMPI_MCA_ess_singleton_isolated", "1", 0);
  // Such runs would also share one scratch folder, which each removes under the others as it ends.
  if (!under_mpi_launcher() && std::getenv("SLURM_PROCID") == nullptr) {
    const char* scratch = std::getenv("TMPDIR");
    const std::string own =
        fmt::format("{}/ompi.rayflow.{}.{}", scratch != nullptr && *scratch != 0 ? scratch : "/tmp",
                    getuid(), getpid());
    setenv("OMPI_MCA_orte_top_session_dir", own.c_str(), 0);
  }
  const Runtime runtime(petsc_options);
  const Communicator world(MPI_COMM_WORLD);
  // The message goes out before MPI stops: after that, the launcher may kill a rank at any time.
  const ExitStatus status = status_of(
      [&] {
        ExitStatus outcome = ExitStatus::done;
        world.agree([&] { outcome = command(world); });
        return outcome;
      },
      world.is_root());
  if (status == ExitStatus::done && world.is_root() && !petsc_options.empty()) {
    for (const std::string& option : runtime.unused_options()) {
      warn("PETSc did not use the option " + option);
    }
  }
  return status;
}

}  // namespace rayflow::cli
