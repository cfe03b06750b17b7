// Coarse-mesh rebalance: the preconditioner of the compact matrix.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "solver/coarse/districts.hpp"
#include "solver/coarse/multigrid.hpp"
#include "solver/coarse/pools.hpp"
#include "solver/sweep/program.hpp"

namespace rayflow {

/// A sweep takes power past only a few reflections, junctions or joints, so it needs many to even
/// out a lightly damped field. The errors that last are smooth in space, though they may be sharp
/// in angle. A power balance between pools of unknowns, as in statistical energy analysis, removes
/// them at once. Pools start as one direction or block in one aggregate of facets, and those that
/// exchange much power are merged until the balance is cheap.
class Rebalance {
 public:
  /// Collective.
  Rebalance(const Subdomain& subdomain, const Propagation& propagation, const Links& links,
            const Program& program, Pooling pooling);

  /// Collective. Sets `out` to a residual plus the field that it would sustain. `in` times `units`
  /// is the residual, W.
  void apply(const double* in, const float* units, double* out) const;

  /// Collective. For each entry of a vector, the level that the last apply() found at its place,
  /// as a share of the highest.
  [[nodiscard]] std::vector<float> relative_levels() const;

  [[nodiscard]] const Districts& districts() const { return districts_; }

 private:
  /// One entry of a vector of the system.
  struct Unknown {
    std::int32_t pool = 0;  ///< into levels_
    float share = 0;        ///< of its power that is fed into the pool
    float diffuse = 0;      ///< its power when the pool's level is 1
  };

  const Communicator* comm_;
  std::vector<Unknown> unknowns_;
  Districts districts_;
  std::int32_t own_pools_ = 0;
  std::optional<Multigrid> multigrid_;
  /// This rank's pools, then those of other ranks that its lagged unknowns belong to.
  mutable std::vector<double> levels_;
  petsc::Vector ghosted_;  ///< lends levels_ to PETSc, which exchanges the other ranks' part
};

}  // namespace rayflow
