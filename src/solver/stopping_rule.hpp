// When a Krylov solve has gone far enough: at a given residual, or at a given error of the field.
#pragma once

#include <optional>
#include <vector>

#include "solver/linear_system.hpp"

namespace rayflow {

/// Rounding keeps a residual from falling much below this.
inline constexpr double least_tolerance = 1e-13;

/// A `residual` that is a number is a 1-norm, as a share of the injected power. All that takes a
/// vector is collective.
class StoppingRule {
 public:
  /// See KrylovSettings. The system must outlive the rule.
  StoppingRule(LinearSystem& system, double tolerance, std::optional<double> relative_error)
      : system_(&system), given_tolerance_(tolerance), wanted_error_(relative_error) {}

  [[nodiscard]] bool aims_at_error() const {
    return wanted_error_ && system_->districts() != nullptr;
  }

  /// The residual that is small enough, as far as is known yet.
  [[nodiscard]] double tolerance() const { return tolerance_; }

  /// `circulating` is the power in all the unknowns over the injected power. The lighter the
  /// damping, the more circulates, and the less a residual matters.
  void expect(double circulating);

  /// A rough solution, to measure errors against until the next judge().
  void guess(Vec solution);

  /// Sets the tolerance anew, from a solution and its true residual. Overwrites `scratch`.
  void judge(Vec solution, Vec residual_vector, double residual, Vec scratch);

  /// BiCGStab does not show its residual, but preconditions it halfway through each iteration.
  /// That tells the 1-norm and the error without a sweep, so a round can end just in time.
  /// Both vectors are in units of `scale` W.
  void watch(Vec residual_vector, Vec error, double scale);

  /// The 1-norm of a residual with this 2-norm, if it is like the one last watched.
  [[nodiscard]] double one_norm(double two_norm) const { return two_norm * spread_; }

  /// For a watched round that began at `residual`, and has left `ratio` of that.
  [[nodiscard]] bool has_arrived(double residual, double ratio) const;

  /// For a round that is not watched: the share of its 2-norm that it may leave.
  [[nodiscard]] double goal(double residual) const;

 private:
  [[nodiscard]] std::vector<double> sums_of(Vec vector, double factor = 1) const;

  LinearSystem* system_;
  double given_tolerance_;
  std::optional<double> wanted_error_;
  double tolerance_ = 0;
  /// The residual at which the relative error is first estimated.
  double first_tolerance_ = least_tolerance;
  std::vector<double> field_;  ///< the best estimate so far of the solution's sums in the districts
  bool field_is_guessed_ = false;
  double spread_ = 1;  ///< the power in the watched residual over its 2-norm
  double error_ = 1;   ///< the relative error that it stands for
};

}  // namespace rayflow
