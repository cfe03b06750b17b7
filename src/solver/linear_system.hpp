// What the Krylov solve needs of I - B and the sources, however they are stored.
#pragma once

#include <cstdint>

#include "solver/coarse/districts.hpp"
#include "solver/petsc.hpp"

namespace rayflow {

/// A solution is in watts, and a residual or a product in units of the system's own. All is
/// collective.
class LinearSystem {
 public:
  LinearSystem() = default;
  LinearSystem(const LinearSystem&) = delete;
  LinearSystem& operator=(const LinearSystem&) = delete;
  virtual ~LinearSystem() = default;

  [[nodiscard]] virtual Mat matrix() const = 0;

  /// Applies the default preconditioner.
  virtual void precondition(Vec in, Vec out) { petsc::check(VecCopy(in, out)); }

  /// Whether there is a dearer preconditioner to turn to, if the first one stalls.
  [[nodiscard]] virtual bool can_strengthen() const { return false; }
  /// Turns to it. The districts change with it.
  virtual void strengthen() {}

  virtual void residual(Vec solution, Vec out) = 0;

  /// That of a solution of zero, which may be rounded like a product. The sources give about
  /// `power` W.
  virtual void first_residual(Vec zero, Vec out, double /*power*/) { residual(zero, out); }

  /// The 1-norm of a residual in watts, which bounds the power that is not yet carried on.
  [[nodiscard]] virtual double power_in(Vec residual) const {
    PetscReal norm = 0;
    petsc::check(VecNorm(residual, NORM_1, &norm));
    return norm;
  }

  /// Call it just after preconditioning a residual, which it converts. The units, watts at first,
  /// then follow the level of that residual's field, so that the Krylov method heeds quiet parts as
  /// much as loud ones.
  virtual void use_relative_units(Vec /*residual*/) {}

  /// Lets the preconditioner end with so many plain sweeps, if it can.
  virtual void smooth_with(int /*sweeps*/) {}

  /// For the next solve: goes back to watts, and to no smoothing.
  virtual void restart() {}

  /// Products may be rounded to single precision until this is called; residuals never are.
  /// Returns whether that changes anything.
  virtual bool use_double_precision() { return false; }

  /// Null, unless the preconditioner turns a residual into a fair estimate of the error.
  [[nodiscard]] virtual const Districts* districts() const { return nullptr; }

  /// Whether each unknown is a power, and so cannot be negative.
  [[nodiscard]] virtual bool holds_powers() const { return true; }

  /// The sweeps made so far.
  [[nodiscard]] std::int64_t sweeps() const { return sweeps_; }

 protected:
  std::int64_t sweeps_ = 0;
};

}  // namespace rayflow
