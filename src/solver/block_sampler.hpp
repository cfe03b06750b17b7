// The field sampler, with triangles and plain quads on the vector path.
#pragma once

#include <vector>

#include "solver/sweep/transit_table.hpp"
#include "transport/field_sampler.hpp"

namespace rayflow {

class BlockSampler {
 public:
  /// Samples this rank's facets. The arguments must outlive the sampler.
  BlockSampler(const Subdomain& subdomain, const Propagation& propagation);

  /// The field is one of the subdomain's tasks, with a whole block of lanes for each element.
  void add(const FacetField& field, const Probes& probes, Tally& tally);

 private:
  const Subdomain* subdomain_;
  const Propagation* propagation_;
  FieldSampler general_;
  TransitTable<double> table_;
  std::vector<std::uint8_t> plain_sides_;  ///< per facet of this rank: 3, 4, or 0 for any other
  std::vector<Vec2> first_corners_;        ///< likewise
};

}  // namespace rayflow
