#include "analysis/transport_operator.hpp"

#include <utility>

#include "analysis/first_collision.hpp"
#include "analysis/resolution.hpp"
#include "parallel/memory.hpp"
#include "solver/aij_matrix.hpp"
#include "solver/compact_matrix.hpp"
#include "solver/krylov.hpp"
#include "transport/directional_tracks.hpp"

namespace rayflow {
namespace {

/// To store and order the matrix of so many unknowns takes about a second.
constexpr std::int64_t most_factorised = 600'000;
constexpr double bytes_per_factorised_unknown = 200;  // before the factors

std::unique_ptr<TransportMatrix> assemble(const Problem& problem, const Subdomain& subdomain) {
  if (TransportOperator::uses_compact_matrix(problem.input.solver)) {
    return std::make_unique<CompactMatrix>(subdomain, problem.propagation,
                                           best_pooling(problem.propagation));
  }
  return std::make_unique<AijMatrix>(subdomain, problem.propagation);
}

}  // namespace

bool TransportOperator::uses_compact_matrix(const SolverEntry& solver) {
  return solver.matrix == MatrixKind::compact ||
         (solver.matrix == MatrixKind::automatic && !options_need_entries());
}

TransportOperator::TransportOperator(const Problem& problem, const Partition& partition)
    : space_(problem.propagation.surface(), problem.propagation.wave_count(),
             make_directions(problem.input.analysis, problem.resolution),
             problem.resolution.element_size),
      subdomain_(problem.comm, space_, partition, problem.propagation.hubs()),
      matrix_(assemble(problem, subdomain_)),
      sampler_(subdomain_, problem.propagation),
      may_factorise_(problem.input.solver.matrix == MatrixKind::automatic &&
                     !options_need_entries() && !petsc::has_option("-ksp_type") &&
                     space_.unknowns() <= most_factorised) {}

std::unique_ptr<TransportMatrix> TransportOperator::factorised(const Problem& problem) const {
  if (memory_shortage(problem.comm, bytes_per_factorised_unknown * double(space_.unknowns()), 0))
    return nullptr;
  auto stored = std::make_unique<AijMatrix>(subdomain_, problem.propagation);
  return stored->factorise() ? std::move(stored) : nullptr;
}

Outcome TransportOperator::solve(const Problem& problem) {
  const SolverEntry& settings = problem.input.solver;
  std::optional<Stopwatch> stopwatch(std::in_place, problem.timing.assemble);
  Tally tally(problem.propagation, problem.probes.size());
  const SourceVector sources = first_collision_source(problem, subdomain_, tally);
  matrix_->set_sources(sources);

  stopwatch.emplace(problem.timing.solve);
  std::unique_ptr<TransportMatrix> direct;
  const auto turn_direct = [&] {
    if (std::exchange(may_factorise_, false)) direct = factorised(problem);
    if (direct) direct->set_sources(sources);
    return direct.get();
  };
  Solution solution =
      solve_system(problem.comm, *matrix_,
                   {problem.injected_power(), settings.tolerance, settings.max_iterations,
                    problem.progress, problem.resolution.iteration_error, turn_direct});
  if (direct) matrix_ = std::move(direct);

  stopwatch.emplace(problem.timing.write);
  Tally field(problem.propagation, problem.probes.size());
  const double unresolved = matrix_->visit(
      solution.values, [&](const FacetField& part) { sampler_.add(part, problem.probes, field); },
      field.taken());
  // An iteration that stops early leaves a little power unresolved. Scaling the field by the ratio
  // of what it was given to what it accounts for restores the balance.
  const double given = sources.total();
  const double scale =
      problem.resolution.iteration_error && given > 0 ? given / (given - unresolved) : 1;
  tally.add(field, scale);
  if (problem.tracks != nullptr) {  // one more sweep, now that the scale is known
    matrix_->visit(
        solution.values, [&](const FacetField& part) { problem.tracks->add_field(part, scale); },
        field.taken());
  }
  return {std::move(tally), space_.unknowns(), solution.sweeps, solution.residual,
          std::move(solution.history)};
}

}  // namespace rayflow
