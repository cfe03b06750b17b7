#include "solver/stopping_rule.hpp"

#include <algorithm>

namespace rayflow {
namespace {

/// KSP sees a 2-norm and the tolerance is on a 1-norm, so a round aims lower: somewhat, if it is
/// watched, and otherwise more.
constexpr double watched_safety = 0.85, safety = 0.4;

/// With a relative error to aim at, the first residual to reach is about this many times that
/// error of the circulating power, but at most the given share of the injected power.
constexpr double residual_per_error = 0.2;
constexpr double loosest_tolerance = 0.05;

}  // namespace

void StoppingRule::expect(double circulating) {
  if (!wanted_error_) return;
  tolerance_ = first_tolerance_ =
      std::min(*wanted_error_ * residual_per_error * circulating, loosest_tolerance);
}

void StoppingRule::guess(Vec solution) {
  field_ = sums_of(solution);
  field_is_guessed_ = true;
}

void StoppingRule::judge(Vec solution, Vec residual_vector, double residual, Vec scratch) {
  tolerance_ = wanted_error_ ? first_tolerance_ : given_tolerance_;
  if (!wanted_error_) return;
  const double wanted = *wanted_error_;
  if (aims_at_error()) field_ = sums_of(solution);
  field_is_guessed_ = false;
  if (residual > tolerance_ || residual == 0) return;
  if (!aims_at_error()) {
    tolerance_ = given_tolerance_;
    return;
  }
  system_->precondition(residual_vector, scratch);
  const double error = system_->districts()->relative_error(sums_of(scratch), field_, false);
  // The error falls with the residual, so its estimate tells what residual is small enough. Where
  // there is no field yet, it says only that much is missing.
  if (error > wanted)
    tolerance_ = std::max(residual * std::max(wanted / error, 1e-3), least_tolerance);
}

void StoppingRule::watch(Vec residual_vector, Vec error, double scale) {
  PetscReal norm = 0;
  petsc::check(VecNorm(residual_vector, NORM_2, &norm));
  if (norm > 0) spread_ = system_->power_in(residual_vector) / norm;
  if (aims_at_error())
    error_ = system_->districts()->relative_error(sums_of(error, scale), field_, field_is_guessed_);
}

bool StoppingRule::has_arrived(double residual, double ratio) const {
  if (!aims_at_error()) return ratio * residual <= watched_safety * tolerance_;
  return ratio <= safety && ratio * residual <= watched_safety * first_tolerance_ &&
         error_ <= watched_safety * *wanted_error_;
}

double StoppingRule::goal(double residual) const {
  return safety * tolerance_ / std::max(residual, tolerance_);
}

std::vector<double> StoppingRule::sums_of(Vec vector, double factor) const {
  return system_->districts()->sums(petsc::Entries<const double>(vector).data(), factor);
}

}  // namespace rayflow
