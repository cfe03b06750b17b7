// The LU factors of a small system whose elimination fills in little.
#pragma once

#include <memory>

#include "parallel/communicator.hpp"
#include "solver/petsc.hpp"

namespace rayflow {

/// A slender or flat model with light damping keeps its rays on long closed paths. Sweeps are slow
/// to even those out, but few unknowns lie side by side on them, which makes elimination cheap.
/// Every rank holds all the factors.
class SparseFactors {
 public:
  /// Collective. Null if they would be too many, memory is short, or the matrix is singular.
  static std::unique_ptr<SparseFactors> of(const Communicator& comm, Mat matrix);

  /// Collective.
  void solve(Vec in, Vec out) const;

 private:
  const Communicator* comm_ = nullptr;
  petsc::Matrix factors_;
  petsc::Scatter to_all_;
  petsc::Vector whole_in_, whole_out_;
};

}  // namespace rayflow
