// The finest coarse system: one pool for each aggregate, wave type and direction or block of
// directions, and two for each channel of a hub.
#pragma once

#include <cstdint>
#include <vector>

#include "parallel/numbering.hpp"
#include "solver/coarse/network.hpp"
#include "solver/sweep/links.hpp"

namespace rayflow {

enum class Pooling : std::uint8_t {
  by_direction,
  by_block,  ///< with smaller aggregates; for a model that mixes neighbouring directions
};

/// Where ridges mix the directions, the errors that last are smooth in angle too, and a large model
/// gains more from small aggregates than from a pool for each direction.
Pooling best_pooling(const Propagation& propagation);

/// Pools are numbered over all ranks, rank by rank.
class Pools {
 public:
  /// Collective. The arguments must outlive this object.
  Pools(const Subdomain& subdomain, const Propagation& propagation, Pooling pooling);

  [[nodiscard]] const Numbering& numbering() const { return numbering_; }

  /// The pool of a block's first lane.
  [[nodiscard]] std::int64_t of(std::int32_t facet, int block) const {
    return facet_pools_[facet] + offsets_[block * lanes_in_block_];
  }
  /// What to add to that for another lane. Lanes may also be counted on through all the blocks,
  /// without the unused ones.
  [[nodiscard]] int offset(int lane) const { return offsets_[lane]; }
  [[nodiscard]] std::int64_t taking(std::int32_t channel) const {
    return terminal_pools_[channel / max_waves] + 2 * (channel % max_waves);
  }
  [[nodiscard]] std::int64_t giving(std::int32_t channel) const { return taking(channel) + 1; }

  /// Sets each lane to the power that leaves by a strip when its pool's level is 1.
  void diffuse_outflow(StripPlace strip, std::span<float> lanes) const;
  /// The same for the power that a channel takes.
  [[nodiscard]] double diffuse_intake(std::int32_t channel) const { return intakes_[channel]; }

  /// The flows of this rank's links and hubs. Those that involve another rank's pool go to
  /// `crossing`; the network numbers this rank's pools from 0.
  [[nodiscard]] Network network(const Links& links,
                                std::vector<Flow<std::int64_t>>& crossing) const;

 private:
  void add_losses(Network& network) const;
  void add_link_flows(const Links& links, auto add) const;
  void add_hub_flows(auto add) const;

  const Subdomain* subdomain_;
  const Propagation* propagation_;
  int lanes_in_block_;  ///< that are used
  std::vector<int> offsets_;
  std::vector<std::int32_t> aggregates_;  ///< per facet of this rank
  std::int64_t pools_in_facets_;          ///< on this rank
  Numbering numbering_;
  std::vector<std::int64_t> facet_pools_, terminal_pools_;  ///< the first of each
  std::vector<double> intakes_;                             ///< per channel
};

}  // namespace rayflow
