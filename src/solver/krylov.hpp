// Solving (I - B) rho = rho0 with PETSc's KSP, to a true residual.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <vector>

#include "parallel/communicator.hpp"
#include "solver/linear_system.hpp"

namespace rayflow {

struct KrylovSettings {
  double injected_power = 1;  ///< W
  double tolerance = 1e-8;    ///< of the residual's 1-norm, as a share of the injected power
  int max_iterations = 10000;
  /// Told the sweeps and the residual on every rank. False on any rank ends the solve.
  std::function<bool(std::int64_t, double)> progress;
  /// If given, the solve ends when no part of the field can be further off than this share of its
  /// own level. The tolerance then serves only systems that cannot tell.
  std::optional<double> relative_error;
  /// If given, it is called once, on all ranks, when the solve turns out slow. It may return
  /// another system for the same problem, with which the solve starts again.
  std::function<LinearSystem*()> alternative;
};

struct Solution {
  petsc::Vector values;  ///< for the alternative system, if there was one
  double residual = 0;
  std::int64_t sweeps = 0;
  std::vector<double> history;  ///< pairs: sweeps so far, residual
};

/// Collective. PETSc's options override the method. Throws NotConverged or Interrupted.
Solution solve_system(const Communicator& comm, LinearSystem& system,
                      const KrylovSettings& settings);

/// Whether PETSc's options ask for something that needs the entries of the system.
bool options_need_entries();

}  // namespace rayflow
