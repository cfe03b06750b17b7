// The command line. docs/commands.md is the reference.
#include <fmt/format.h>

#include <CLI/CLI.hpp>
#include <functional>
#include <memory>

#include "cli/commands.hpp"
#include "core/error.hpp"
#include "core/text.hpp"
#include "mesh_io/unit_systems.hpp"
#include "parallel/communicator.hpp"

namespace rayflow::cli {
namespace {

class CommandLine {
 public:
  CommandLine() {
    app_.set_version_flag("--version", "rayflow " RAYFLOW_VERSION);
    app_.require_subcommand(1);
    app_.footer("Exit status: 0 done, 2 bad input, 3 not converged, 1 anything else.");
  }

  /// Returns the command, to declare its options on, and the arguments that they fill.
  template <typename Arguments>
  std::pair<CLI::App&, Arguments&> add(const std::string& name, const std::string& help,
                                       ExitStatus (*command)(const Arguments&)) {
    const auto arguments = std::make_shared<Arguments>();
    CLI::App& entry = *app_.add_subcommand(name, help);
    entry.callback([=, this] { chosen_ = [=] { return command(*arguments); }; });
    names_.push_back(name);
    return {entry, *arguments};
  }

  ExitStatus execute(int count, const char* const* words) {
    try {
      app_.parse(count, words);
    } catch (const CLI::ParseError& outcome) {
      const auto answer = [&](bool speak) {
        if (outcome.get_exit_code() != 0) refuse_usage(outcome, count > 1 ? words[1] : "");
        if (speak) app_.exit(outcome);  // the help or the version
        return ExitStatus::done;
      };
      if (!under_mpi_launcher()) return answer(true);
      return on_all_ranks({}, [&](const Communicator& world) { return answer(world.is_root()); });
    }
    return chosen_();
  }

 private:
  [[noreturn]] void refuse_usage(const CLI::ParseError& error, std::string_view first_word) const {
    if (!app_.get_subcommands().empty()) {
      refuse({}, "{}; see rayflow {} --help", error.what(), app_.get_subcommands()[0]->get_name());
    }
    if (first_word.empty()) refuse({}, "no command given; see rayflow --help");
    refuse({}, "unknown command {}; the nearest is \"{}\", and rayflow --help lists all",
           excerpt(first_word), nearest_word(first_word, names_));
  }

  CLI::App app_{RAYFLOW_DESCRIPTION, "rayflow"};
  std::vector<std::string> names_;
  std::function<ExitStatus()> chosen_;
};

void add_run(CommandLine& line) {
  auto [command, arguments] = line.add("run", "Solve a case, alone or under mpirun or srun", run);
  command.add_option("CASE", arguments.case_file, "The case file")->required();
  command.add_option("PETSC_OPTIONS", arguments.petsc_options, "After --, options for PETSc");
  command.add_option("-o,--output", arguments.result_file, "The result; default CASE.hdf, here");
  command.add_option("--set", arguments.overrides, "Change a key of the case; may be repeated")
      ->type_name("KEY=VALUE")
      ->allow_extra_args(false);
  command.add_flag("--dry-run", arguments.dry_run, "Check the input; print unknowns and memory");
  command.add_flag("--check", arguments.check, "Solve more finely too, and estimate the error");
  command.add_flag("--resume", arguments.resume, "Keep the frequencies of an interrupted run");
  command.add_option("--groups", arguments.groups, "Groups of ranks to share the frequencies");
  command.add_flag("-q,--quiet", arguments.quiet, "Print only warnings and errors");
}

void add_info(CommandLine& line) {
  auto [command, arguments] = line.add("info", "Describe a mesh and its defects", info);
  command.add_option("MESH", arguments.mesh, "The mesh file")->required();
  command.add_option("--units", arguments.units, unit_choices())->capture_default_str();
  command.add_flag("--json", arguments.json, "Print JSON");
}

void add_init(CommandLine& line) {
  auto [command, arguments] = line.add("init", "Print a case file that runs on a mesh", init);
  command.add_option("MESH", arguments.mesh, "The mesh file")->required();
  command.add_option("--units", arguments.units,
                     fmt::format("{}; guessed if left out", unit_choices()));
}

void add_report(CommandLine& line) {
  auto [command, arguments] = line.add("report", "Show a result as one web page", report);
  command.add_option("RESULT", arguments.result, "The result file")->required();
  command.add_option("-o,--output", arguments.output, "The page; by default beside the result");
  command.add_option("--against", arguments.against, "An earlier result; show the change in dB");
}

void add_export(CommandLine& line) {
  auto [command, arguments] = line.add("export", "Write a table of a result as CSV", export_csv);
  command.add_option("RESULT", arguments.result, "The result file")->required();
  command
      .add_option("--table", arguments.table,
                  "cells, receivers, regions, interfaces or connections")
      ->required();
  command.add_option("--frequency", arguments.frequency, "Only this frequency, in Hz");
  command.add_option("-o,--output", arguments.output, "The CSV file; by default standard output");
}

void add_verify(CommandLine& line) {
  auto [command, arguments] =
      line.add("verify", "Recompute the published and exact cases", verify_cases);
  command.add_option("NAME", arguments.names, "The cases; by default the quick ones");
  command.add_flag("--list", arguments.list, "Name the cases");
  command.add_option("--examples", arguments.examples, "The examples folder, if it has moved");
}

}  // namespace
}  // namespace rayflow::cli

int main(int count, char** words) {
  using namespace rayflow::cli;
  return static_cast<int>(status_of([&] {
    CommandLine line;
    add_run(line);
    add_info(line);
    add_init(line);
    add_report(line);
    add_export(line);
    add_verify(line);
    return line.execute(count, words);
  }));
}
