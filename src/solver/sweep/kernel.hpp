// The inner loop of a sweep, in the widest vector instructions that the processor has.
#pragma once

#include <cstdint>

#include "solver/sweep/transit_table.hpp"
#include "solver/transport_matrix.hpp"

namespace rayflow {

/// A sweep under way: its arrays, and its place in each list of the program.
template <typename Real>
struct Sweep {
  const Subdomain* subdomain = nullptr;
  const TransitTable<Real>* transit = nullptr;
  const MixRows* mix_rows = nullptr;
  const SourceVector* sources = nullptr;  ///< may be null
  double source_scale = 1;
  const Visitor* visitor = nullptr;  ///< may be null; doubles only

  Real* workspace = nullptr;  ///< aligned for vectors
  Real* inflow = nullptr;     ///< aligned; all zeros between batches

  // A block of lanes for each of the program's terminals.
  Real* taken = nullptr;        ///< to be summed by wave type
  const Real* given = nullptr;  ///< the power of the lane's wave type, times HubEmission::scale

  const Batch* batch = nullptr;
  const Step* step = nullptr;
  const Gather* gather = nullptr;
  const std::int32_t* target = nullptr;
  const RowGather* row_gather = nullptr;
  const HubVisit* hub_visit = nullptr;
  const std::int32_t* outlet = nullptr;
  const Copy* copy = nullptr;
  const std::int32_t* entry_count = nullptr;
  const std::int32_t* entry = nullptr;
  const Real* share = nullptr;
};

/// Runs the steps up to `end`, which is the start of a batch.
void advance(Sweep<float>& sweep, const Step* end);
void advance(Sweep<double>& sweep, const Step* end);

}  // namespace rayflow
