// Running a compiled sweep on all ranks, in one precision.
#pragma once

#include <hwy/aligned_allocator.h>

#include <vector>

#include "solver/sweep/kernel.hpp"
#include "transport/hub_emission.hpp"

namespace rayflow {

/// What the sweeps of both precisions share. A vector of the system holds the program's lagged
/// outflows, and then what this rank's channels of the hubs take.
struct CompiledSweep {
  const Subdomain& subdomain;
  const Hubs& hubs;
  HubEmission emission;
  Program program;

  [[nodiscard]] std::int32_t size() const {
    return program.lagged_size + std::int32_t(subdomain.channels().size());
  }
};

template <typename Real>
class Sweeper {
 public:
  /// The compiled sweep must outlive this object.
  Sweeper(const CompiledSweep& compiled, TransitTable<Real> transit);

  [[nodiscard]] const TransitTable<Real>& transit() const { return transit_; }

  /// A vector of the system, which each sweep replaces by the next.
  [[nodiscard]] std::span<Real> values() {
    return {workspace_.get() + compiled_->program.lagged, std::size_t(compiled_->size())};
  }

  /// Collective. Either pointer may be null. The sources are multiplied by the scale.
  void sweep(const SourceVector* sources, const Visitor* visitor, double source_scale = 1);

 private:
  void give(const Real* taken);
  void take(Real* taken, const SourceVector* sources, double source_scale);

  const CompiledSweep* compiled_;
  TransitTable<Real> transit_;
  hwy::AlignedFreeUniquePtr<Real[]> workspace_, inflow_;
  std::vector<Real> taken_lanes_, given_lanes_;
  std::vector<double> taken_, given_;  ///< per channel
  std::vector<MPI_Request> receives_, sends_;
};

}  // namespace rayflow
