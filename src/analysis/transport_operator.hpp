// Stage 5: I - B at one frequency and resolution. It serves any number of right-hand sides.
#pragma once

#include <memory>

#include "analysis/problem.hpp"
#include "solver/block_sampler.hpp"
#include "solver/transport_matrix.hpp"

namespace rayflow {

class TransportOperator {
 public:
  /// Collective. Uses neither the problem's emitters nor its probes. Its communicator and
  /// propagation, and the partition, must outlive the operator.
  TransportOperator(const Problem& problem, const Partition& partition);

  /// Collective. The problem may differ from the first in all but its propagation, directions and
  /// element size. Its emitters must lie on the partition's facets.
  Outcome solve(const Problem& problem);

  static bool uses_compact_matrix(const SolverEntry& solver);

 private:
  /// Collective. The stored matrix with its factors; null unless they are cheap.
  [[nodiscard]] std::unique_ptr<TransportMatrix> factorised(const Problem& problem) const;

  PhaseSpace space_;
  Subdomain subdomain_;
  std::unique_ptr<TransportMatrix> matrix_;
  BlockSampler sampler_;
  bool may_factorise_;  ///< it is tried once at most
};

}  // namespace rayflow
