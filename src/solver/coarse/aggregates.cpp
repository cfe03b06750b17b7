#include "solver/coarse/aggregates.hpp"

#include <algorithm>

namespace rayflow {
namespace {

constexpr std::int32_t none = -1;

/// A sweep carries power across several aggregates of this many facets.
constexpr double largest_aggregate = 256;

/// Radians. Neighbours whose frames differ by less share a slow error's directions well enough.
constexpr double slight_turn = 0.1;

}  // namespace

double aggregate_size(const Surface& surface) {
  return std::clamp(std::sqrt(surface.facet_count()) / 2, 1.0, largest_aggregate);
}

std::vector<std::int32_t> aggregate_facets(const Subdomain& subdomain,
                                           const Propagation& propagation, double wanted_size) {
  const Surface& surface = propagation.surface();
  const auto size = std::size_t(wanted_size);
  std::vector<std::int32_t> aggregates(subdomain.facets().size(), none);
  // Calls visit(facet) for each neighbour that may share an aggregate with one, by local numbers.
  const auto for_each_neighbour = [&](std::int32_t local, auto visit) {
    const Facet& facet = surface.facets[subdomain.facets()[local]];
    for (std::int32_t side = facet.first_side; side < facet.end_side(); ++side) {
      const std::int32_t edge = surface.sides[side].edge;
      const std::int32_t beyond = surface.opposite(side);
      const Turn turn = surface.turn(side, beyond);
      if (!turn.mirrored && subdomain.owns(surface.sides[beyond].facet) &&
          wrap_angle(turn.angle + slight_turn) < 2 * slight_turn &&
          !propagation.coupling(edge).separates(edge)) {
        visit(subdomain.local_facet(surface.sides[beyond].facet));
      }
    }
  };

  std::int32_t count = 0;
  std::vector<std::int32_t> members;
  for (std::int32_t seed = 0; seed < std::ssize(aggregates); ++seed) {
    if (aggregates[seed] != none) continue;
    members.assign(1, seed);
    aggregates[seed] = count;
    std::int32_t adjoining = none;
    for (std::size_t next = 0; next < members.size() && members.size() < size; ++next) {
      for_each_neighbour(members[next], [&](std::int32_t other) {
        if (aggregates[other] == none) {
          aggregates[other] = count;
          members.push_back(other);
        } else if (aggregates[other] != count) {
          adjoining = aggregates[other];
        }
      });
    }
    if (adjoining == none || 3 * members.size() >= size) {
      ++count;
    } else {
      for (const std::int32_t leftover : members) aggregates[leftover] = adjoining;
    }
  }
  return aggregates;
}

}  // namespace rayflow
