// How each task of a sweep is carried out.
#pragma once

#include <cstdint>
#include <vector>

#include "solver/subdomain.hpp"

namespace rayflow {

/// How the kernel carries power across a facet. In most blocks all directions enter by the same
/// sides, which spares it over half the work.
enum class Crossing : std::uint8_t {
  triangle,
  triangle_to_one,  ///< all leave by the first exit
  triangle_to_two,  ///< all leave by the first exit and the next side
  quad,
  quad_to_two,  ///< likewise
  stored,
};

/// A task.
struct Step {
  std::int32_t facet = 0;  ///< its place among this rank's
  std::int32_t elements = 0;
  std::int32_t hub_visits = 0;
  std::uint16_t block = 0;
  Crossing crossing = Crossing::stored;
  std::uint8_t first_exit : 2 = 0;
  /// A triangle's transit needs only the sum of its inflows, which can stay in registers. So one
  /// that meets no mix or hub makes its gathers itself, if they are at most this many.
  static constexpr int most_gathers = 63;
  std::uint8_t gathers : 6 = 0;
};

/// By task, with all that the facet's shape decides.
std::vector<Step> plan_steps(const Subdomain& subdomain);

}  // namespace rayflow
