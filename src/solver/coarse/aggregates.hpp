// Groups of neighbouring facets, over which a slowly converging error is taken to be even.
#pragma once

#include <cstdint>
#include <vector>

#include "solver/subdomain.hpp"
#include "transport/propagation.hpp"

namespace rayflow {

/// The number of facets that an aggregate aims at.
double aggregate_size(const Surface& surface);

/// The same, where each has only a few pools.
inline constexpr double small_aggregate = 64;

/// The aggregate of each of this rank's facets, numbered from 0. None reaches across an edge at
/// which the level may jump, or at which the directions change their numbers.
std::vector<std::int32_t> aggregate_facets(const Subdomain& subdomain,
                                           const Propagation& propagation, double wanted_size);

}  // namespace rayflow
