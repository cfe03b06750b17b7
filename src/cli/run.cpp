#include "run/run.hpp"
#include "parallel/memory.hpp"

#include <fmt/format.h>

#include "cli/commands.hpp"
#include "cli/progress_line.hpp"
#include "cli/signals.hpp"
#include "cli/summary.hpp"
#include "core/text.hpp"

namespace rayflow::cli {
namespace {

/// Progress and warnings go to standard error, and tables to standard output.
class Console final : public RunObserver {
 public:
  Console(const RunOptions& options, bool quiet) : options_(&options), quiet_(quiet) {}

  bool wants_to_stop() override { return stop_was_signalled(); }

  void planned(const PreparedCase& prepared, const Plan& plan) override {
    description_ = &prepared.description();
    for (const std::string& warning : prepared.description().warnings) warn(warning);
    if (!prepared.fits_in_memory()) {
      warn("this machine lacks the memory for the solve; ask for the figures below in a job");
    }
    note(headline(prepared, plan));
    if (options_->resume) {
      const std::size_t all = prepared.estimates().size();
      note(fmt::format("resuming with {} of {} frequencies finished", all - plan.pending.size(),
                       all));
    }
    if (options_->dry_run) std::fputs(estimates_table(prepared, plan).c_str(), stdout);
  }

  void swept(double frequency, std::int64_t sweeps, double residual) override {
    if (quiet_) return;
    line_.update(fmt::format("{:g} Hz: sweep {}, residual {:.1e}", frequency, sweeps, residual));
  }

  void solved(const Fields& fields, double seconds) override {
    note(fmt::format("{:g} Hz: solved in {:.2f} s, {} sweeps, residual {:.1e}", fields.frequency,
                     seconds, fields.sweeps, fields.residual));
  }

  void writing(const Fields& fields) override { summary_.add(fields, *description_); }

  void written(const Description& description, const Timing& timing) override {
    for (const std::string& warning : summary_.warnings()) warn(warning);
    if (quiet_) return;
    const std::string text = fmt::format("\n{}Result   {}\n", summary_.text(description, timing),
                                         options_->result_file.string());
    std::fputs(text.c_str(), stdout);
  }

 private:
  void note(std::string_view text) {
    if (!quiet_) line_.print(text);
  }

  const RunOptions* options_;
  const Description* description_ = nullptr;  ///< from planned() until the run ends
  bool quiet_;
  ProgressLine line_;
  Summary summary_;
};

}  // namespace

ExitStatus run(const RunArguments& arguments) {
  RunOptions options{.case_file = arguments.case_file,
                     .result_file = arguments.result_file,
                     .overrides = arguments.overrides,
                     .dry_run = arguments.dry_run,
                     .check = arguments.check,
                     .resume = arguments.resume,
                     .groups = arguments.groups};
  if (options.result_file.empty()) {
    options.result_file = options.case_file.filename().replace_extension(".hdf");
  }
  catch_stop_signals();
  keep_freed_memory();
  return on_all_ranks(arguments.petsc_options, [&](const Communicator& world) {
    // PETSc would pass over a stray word, such as a result named without -o.
    if (!arguments.petsc_options.empty() && !arguments.petsc_options.front().starts_with('-')) {
      refuse({}, "unexpected argument {}; see rayflow run --help",
             excerpt(arguments.petsc_options.front()));
    }
    Console console(options, arguments.quiet);
    run_case(world, options, console);
    return ExitStatus::done;
  });
}

}  // namespace rayflow::cli
