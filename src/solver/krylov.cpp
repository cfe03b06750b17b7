#include "solver/krylov.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <string_view>

#include "rayflow/error.hpp"
#include "solver/stopping_rule.hpp"

namespace rayflow {
namespace {

using petsc::check;

/// BiCGStab measures progress against its first residual. A source's own is so local that B moves
/// the next ones clear of it, and the method breaks down. A few plain iterations spread it first.
constexpr int plain_iterations = 2;

/// BiCGStab has stalled if so many iterations have not halved its residual.
constexpr int stall_iterations = 150;
/// The same, while there is a stronger preconditioner to turn to.
constexpr int impatient_iterations = 7;

/// GMRES, which takes over then, may keep this many doubles on a rank, within its limits.
constexpr double gmres_budget = 1 << 24;
constexpr double fewest_gmres_vectors = 30;
constexpr double most_gmres_vectors = 300;

/// What one round can gain while products are rounded to single precision.
constexpr double single_precision_goal = 2e-5;

/// Times the injected power. Beyond it, rounding ends each round in single precision so early that
/// starting the next loses more than the faster sweeps gain.
constexpr double most_circulating_in_single = 300;

/// A solve is slow if, after the first so many sweeps, it is not on course to end by the second.
constexpr double trial_sweeps = 60, expected_sweeps = 170;

/// Plain sweeps in the preconditioner spare most of the work on vectors. That pays where those
/// are too long for the cache, and damping rather than the Krylov method ends the slow errors.
constexpr double least_smoothed_size = 500'000;
constexpr double most_smoothed_circulating = 60;
constexpr int smoothing_sweeps = 2;

/// Rounds in a row that may fail to halve the residual.
constexpr int patience = 3;

class Solver {
 public:
  Solver(const Communicator& comm, LinearSystem& system, const KrylovSettings& settings,
         Solution earlier = {})
      : comm_(comm),
        system_(system),
        settings_(settings),
        rule_(system, settings.tolerance, settings.relative_error),
        first_sweep_(system.sweeps() - earlier.sweeps),
        may_switch_(settings.alternative && earlier.sweeps == 0) {
    solution_.history = std::move(earlier.history);
    comm.check();
    check(MatCreateVecs(system.matrix(), solution_.values.out(), residual_.out()));
    check(VecDuplicate(residual_, correction_.out()));
    check(KSPCreate(comm.get(), ksp_.out()));
    check(KSPSetOperators(ksp_, system.matrix(), system.matrix()));
    check(KSPGetPC(ksp_, &pc_));
    check(PCSetType(pc_, PCSHELL));
    check(PCShellSetName(pc_, "ordered sweep"));
    check(PCShellSetContext(pc_, this));
    check(PCShellSetApply(pc_, precondition));
    check(KSPSetConvergenceTest(ksp_, test, this, nullptr));
  }

  /// The system to go on with, if run() has ended early.
  [[nodiscard]] LinearSystem* alternative() const { return alternative_; }

  /// Each round solves for a correction, and is judged by the true residual that it leaves.
  Solution run() {
    system_.restart();
    if (rule_.aims_at_error()) {
      system_.first_residual(solution_.values, residual_, settings_.injected_power);
    } else {
      system_.residual(solution_.values, residual_);
    }
    judge_residual();
    if (!is_converged()) plan();
    configure(KSPBCGS);
    if (!is_converged()) spread_residual();
    KSPType type = KSPBCGS;
    for (int failures = 0; !is_converged();) {
      if (iterations_ >= settings_.max_iterations) give_up("raise solver.max_iterations");
      if (failures > patience) give_up("it no longer falls; raise solver.tolerance or the damping");
      const double before = solution_.residual;
      configure(type);
      const KSPConvergedReason reason = solve_for_correction();
      if (alternative_ != nullptr) break;
      const bool strengthens = reason == KSP_DIVERGED_BREAKDOWN && system_.can_strengthen();
      if (strengthens) system_.strengthen();
      correct();
      if (strengthens) continue;
      if (reason == KSP_DIVERGED_ITS && !is_converged()) give_up("raise solver.max_iterations");
      failures = solution_.residual < before / 2 ? 0 : failures + 1;
      // A round that gains far less than KSP believes has met the limit of single precision.
      if (is_single_ && solution_.residual > before * std::max(100 * reached_, 0.02)) {
        is_single_ = false;
        if (system_.use_double_precision() && reason > 0) continue;
      }
      if (reason < 0 || failures > 0) {
        type = KSPGMRES;  // slower, but it cannot break down
        system_.smooth_with(0);
      }
    }
    solution_.sweeps = sweeps();
    return std::move(solution_);
  }

 private:
  static PetscErrorCode precondition(PC pc, Vec in, Vec out) {
    Solver* self = nullptr;
    PetscCall(PCShellGetContext(pc, &self));
    return petsc::guarded(self->comm_, [&] {
      self->system_.precondition(in, out);
      if (self->is_watched_ && ++self->applications_ == 2)
        self->rule_.watch(in, out, self->residual_power());
    });
  }

  static PetscErrorCode test(KSP ksp, PetscInt iteration, PetscReal norm,
                             KSPConvergedReason* reason, void* context) {
    Solver& self = *static_cast<Solver*>(context);
    return petsc::guarded(self.comm_, [&] {
      if (iteration == 0) self.first_norm_ = norm;
      if (iteration > 0 && !self.uses_sweeps()) self.products_ += self.products_per_iteration();
      PetscReal goal = 0;
      check(KSPGetTolerances(ksp, &goal, nullptr, nullptr, nullptr));
      const double ratio = norm > 0 ? norm / self.first_norm_ : norm;
      self.applications_ = 0;
      // A round starts from a residual whose power is 1.
      self.reached_ = self.is_watched_ && iteration > 0 ? self.rule_.one_norm(norm) : ratio;
      const bool arrived = self.is_watched_ ? self.has_arrived() : ratio <= goal;
      *reason = arrived       ? KSP_CONVERGED_RTOL
                : ratio < 1e8 ? KSP_CONVERGED_ITERATING
                              : KSP_DIVERGED_DTOL;
      if (iteration == 0 || ratio < self.milestone_.second / 2)
        self.milestone_ = {iteration, ratio};
      if (self.may_stall_ && *reason == KSP_CONVERGED_ITERATING &&
          iteration > self.milestone_.first +
                          (self.system_.can_strengthen() ? impatient_iterations : stall_iterations))
        *reason = KSP_DIVERGED_BREAKDOWN;
      if (iteration > 0 && std::isfinite(ratio) &&
          !self.report(self.reached_ * self.solution_.residual)) {
        *reason = KSP_DIVERGED_NULL;
      }
      if (*reason == KSP_CONVERGED_ITERATING && self.switches()) *reason = KSP_DIVERGED_NULL;
    });
  }

  [[nodiscard]] bool has_arrived() const {
    return reached_ <= floor() || rule_.has_arrived(solution_.residual, reached_);
  }

  bool switches() {
    const double least = milestone_.second * solution_.residual;
    const double share = double(sweeps()) / expected_sweeps;
    if (!may_switch_ || double(sweeps()) < trial_sweeps ||
        (share < 1 && least < std::pow(rule_.tolerance(), share)))
      return false;
    may_switch_ = false;
    alternative_ = settings_.alternative();
    return alternative_ != nullptr;
  }

  void spread_residual() {
    petsc::Vector product;
    check(VecDuplicate(residual_, product.out()));
    const double scale = residual_power();
    check(VecScale(residual_, 1 / scale));
    for (int i = 0; i < plain_iterations && iterations_ < settings_.max_iterations;
         ++i, ++iterations_) {
      check(is_shell() ? VecCopy(residual_, correction_) : PCApply(pc_, residual_, correction_));
      check(VecAXPY(solution_.values, scale, correction_));
      check(MatMult(system_.matrix(), correction_, product));
      check(VecAXPY(residual_, -1, product));
    }
    // Rounding in so few products is slight, so only a residual that seems final is measured anew.
    check(VecScale(residual_, scale));
    solution_.residual = system_.power_in(residual_) / settings_.injected_power;
    if (solution_.residual <= std::max(rule_.tolerance(), single_precision_goal)) return measure();
    if (!rule_.aims_at_error()) return;
    system_.precondition(residual_, correction_);
    comm_.check();
    system_.use_relative_units(residual_);
    check(VecAXPY(correction_, 1, solution_.values));
    rule_.guess(correction_);
  }

  void configure(KSPType type) {
    check(KSPSetType(ksp_, type));
    const bool chosen_here = !petsc::has_option("-ksp_type");
    if (chosen_here) check(KSPSetPCSide(ksp_, PC_RIGHT));
    may_stall_ = chosen_here && std::string_view(type) == KSPBCGS;
    PetscInt size = 0;
    check(VecGetLocalSize(residual_, &size));
    const double vectors = gmres_budget / comm_.max(double(size));
    check(KSPGMRESSetRestart(
        ksp_, PetscInt(std::clamp(vectors, fewest_gmres_vectors, most_gmres_vectors))));
    is_watched_ = may_stall_ && is_shell() && !petsc::has_option("-ksp_rtol") &&
                  !petsc::has_option("-ksp_pc_side");
    const double goal = std::max(rule_.goal(solution_.residual), floor());
    check(KSPSetTolerances(ksp_, goal, 0, PETSC_DEFAULT, settings_.max_iterations - iterations_));
    PetscErrorCode code = KSPSetFromOptions(ksp_);
    if (code == 0) code = KSPSetUp(ksp_);
    if (code != 0) {
      throw InputError(fmt::format("PETSc cannot use its options: {}; correct those after --",
                                   petsc::message(code)));
    }
  }

  KSPConvergedReason solve_for_correction() {
    // Floats have too little range for watts.
    const double scale = residual_power();
    check(VecScale(residual_, 1 / scale));
    check(KSPSolve(ksp_, residual_, correction_));
    check(VecScale(correction_, scale));
    if (interrupted_) throw Interrupted("stopped before the solve had converged");
    PetscInt iterations = 0;
    check(KSPGetIterationNumber(ksp_, &iterations));
    iterations_ += int(iterations);
    KSPConvergedReason reason = KSP_CONVERGED_ITERATING;
    check(KSPGetConvergedReason(ksp_, &reason));
    if (reason < 0 && reason != KSP_DIVERGED_ITS) {
      PetscReal norm = 0;
      check(KSPGetResidualNorm(ksp_, &norm));
      if (!(norm < first_norm_)) check(VecZeroEntries(correction_));
    }
    return reason;
  }

  /// No true power is negative, so cutting off at zero only lessens the error.
  void correct() {
    {
      PetscInt count = 0;
      check(VecGetLocalSize(correction_, &count));
      const petsc::Entries<const double> correction(correction_);
      const petsc::Entries<double> values(solution_.values);
      const double least = system_.holds_powers() ? 0 : PETSC_MIN_REAL;
      for (PetscInt i = 0; i < count; ++i) values[i] = std::max(values[i] + correction[i], least);
    }
    measure();
  }

  void measure() {
    system_.residual(solution_.values, residual_);
    judge_residual();
  }

  void judge_residual() {
    comm_.check();
    solution_.residual = system_.power_in(residual_) / settings_.injected_power;
    rule_.judge(solution_.values, residual_, solution_.residual, correction_);
    if (!std::isfinite(solution_.residual))
      give_up("the iteration diverged; try other PETSc options");
    if (!report(solution_.residual)) throw Interrupted("stopped before the solve had converged");
  }

  /// Chooses the precision and the smoothing by how much power circulates.
  void plan() {
    if (!is_shell() && !settings_.relative_error) return;
    system_.precondition(residual_, correction_);
    comm_.check();
    PetscReal circulating = 0;
    check(VecNorm(correction_, NORM_1, &circulating));
    circulating = std::max(circulating / settings_.injected_power, 1.0);
    rule_.expect(circulating);
    if (circulating > most_circulating_in_single && rule_.tolerance() < single_precision_goal) {
      is_single_ = false;
      system_.use_double_precision();
    }
    PetscInt size = 0;
    check(VecGetSize(residual_, &size));
    if (!settings_.relative_error && rule_.tolerance() < single_precision_goal &&
        double(size) >= least_smoothed_size && circulating <= most_smoothed_circulating) {
      system_.smooth_with(smoothing_sweeps);
    }
  }

  /// The least share of its residual that a round can leave.
  [[nodiscard]] double floor() const {
    return is_single_ && is_shell() ? single_precision_goal : least_tolerance;
  }

  bool report(double residual) {
    solution_.history.insert(solution_.history.end(), {double(sweeps()), residual});
    interrupted_ = comm_.any(settings_.progress && !settings_.progress(sweeps(), residual));
    return !interrupted_;
  }

  [[noreturn]] void give_up(std::string_view fix) const {
    throw NotConverged(
        fmt::format("the residual is {:.2g} after {} sweeps, above the tolerance of {:g}; {}",
                    solution_.residual, sweeps(), rule_.tolerance(), fix));
  }

  [[nodiscard]] double residual_power() const {
    return solution_.residual * settings_.injected_power;
  }
  [[nodiscard]] bool is_converged() const { return solution_.residual <= rule_.tolerance(); }
  [[nodiscard]] std::int64_t sweeps() const { return system_.sweeps() - first_sweep_ + products_; }

  /// A shell's product is itself a sweep.
  [[nodiscard]] bool is_shell() const {
    MatType storage = nullptr;
    check(MatGetType(system_.matrix(), &storage));
    return std::string_view(storage) == MATSHELL;
  }

  [[nodiscard]] bool uses_sweeps() const {
    PCType preconditioner = nullptr;
    check(PCGetType(pc_, &preconditioner));
    return std::string_view(preconditioner) == PCSHELL || is_shell();
  }

  [[nodiscard]] int products_per_iteration() const {
    KSPType type = nullptr;
    check(KSPGetType(ksp_, &type));
    const std::string_view name = type;
    return name.find("cgs") != std::string_view::npos || name == KSPTFQMR ? 2 : 1;
  }

  const Communicator& comm_;
  LinearSystem& system_;
  const KrylovSettings& settings_;
  StoppingRule rule_;
  Solution solution_;
  petsc::Vector residual_, correction_;
  petsc::Krylov ksp_;
  PC pc_ = nullptr;  ///< owned by ksp_
  std::int64_t first_sweep_;
  bool may_switch_;
  LinearSystem* alternative_ = nullptr;
  std::int64_t products_ = 0;  ///< those that PETSc made without a sweep of ours
  int iterations_ = 0;
  double first_norm_ = 0;
  double reached_ = 1;  ///< the share of its residual that the present round seems to have left

  // See StoppingRule::watch().
  bool is_watched_ = false;
  int applications_ = 0;  ///< of the preconditioner, in the present iteration

  /// The last iteration at which the residual had halved, and the residual then.
  std::pair<PetscInt, double> milestone_;
  bool is_single_ = true;  ///< whether products may still be in single precision
  bool may_stall_ = false;
  bool interrupted_ = false;
};

}  // namespace

Solution solve_system(const Communicator& comm, LinearSystem& system,
                      const KrylovSettings& settings) {
  Solver first(comm, system, settings);
  Solution solution = first.run();
  if (first.alternative() == nullptr) return solution;
  return Solver(comm, *first.alternative(), settings, std::move(solution)).run();
}

bool options_need_entries() {
  return std::ranges::any_of(std::array{"-pc_type", "-ksp_view_mat", "-ksp_view_pmat", "-mat_view"},
                             petsc::has_option);
}

}  // namespace rayflow
