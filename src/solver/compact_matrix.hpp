// B kept in factored form, and applied by a sweep.
#pragma once

#include <optional>
#include <utility>

#include "solver/coarse/rebalance.hpp"
#include "solver/sweep/sweeper.hpp"
#include "solver/transport_matrix.hpp"

namespace rayflow {

/// A sweep solves exactly for all but the lagged unknowns x, and maps those to S x + b. The matrix
/// is I - S, the Schur complement of I - B on them, as a PETSc shell.
class CompactMatrix final : public TransportMatrix {
 public:
  /// Collective. The arguments must outlive the matrix.
  CompactMatrix(const Subdomain& subdomain, const Propagation& propagation, Pooling pooling);

  [[nodiscard]] Mat matrix() const override { return matrix_; }

  void precondition(Vec in, Vec out) override;
  [[nodiscard]] bool can_strengthen() const override { return pooling_ == Pooling::by_block; }
  void strengthen() override;
  void residual(Vec solution, Vec out) override;
  void first_residual(Vec zero, Vec out, double power) override;
  [[nodiscard]] double power_in(Vec residual) const override;
  void use_relative_units(Vec residual) override;
  void smooth_with(int sweeps) override { smoothing_sweeps_ = sweeps; }
  void restart() override;
  bool use_double_precision() override { return std::exchange(is_single_, false); }
  [[nodiscard]] const Districts* districts() const override { return &rebalance_->districts(); }
  double visit(Vec solution, const Visitor& visitor, std::span<double> taken) override;

 private:
  CompactMatrix(const Subdomain& subdomain, const Propagation& propagation, Pooling pooling,
                const Links& links);

  static PetscErrorCode multiply(Mat matrix, Vec in, Vec out);
  template <typename Real>
  void multiply(Sweeper<Real>& sweeper, const double* in, double* out);
  /// Improves `out`, a guess at the vector that the matrix maps to `in`, by plain sweeps.
  template <typename Real>
  void smooth(Sweeper<Real>& sweeper, const double* in, double* out);

  const Propagation* propagation_;
  Pooling pooling_;
  CompiledSweep compiled_;
  Sweeper<double> exact_;
  Sweeper<float> rounded_;
  int smoothing_sweeps_ = 0;
  std::vector<float> units_;  ///< W, of each entry of a residual
  bool is_single_ = true;
  std::optional<Rebalance> rebalance_;
  petsc::Matrix matrix_;
};

}  // namespace rayflow
