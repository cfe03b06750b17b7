// The transit of a compiled sweep: all in it that depends on the damping.
#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "solver/sweep/program.hpp"

namespace rayflow {

/// How much power a ray can lose across a facet, which decides how the kernel finds its decay.
enum class Decay : std::uint8_t { slight, moderate, strong };

/// All that the kernel needs to work out the transit of a triangle or a plain quad.
template <typename Real>
struct alignas(64) Shape {
  std::array<Real, 4> x, y;     ///< of each side, from its start to its end
  std::array<Real, 4> corners;  ///< the cross product of each side and the next
  std::int32_t region;
  Decay decay;
};

template <typename Real>
struct TransitTable {
  TransitTable(const Subdomain& subdomain, const Propagation& propagation, const Program& program);
  /// Without the stored coefficients.
  TransitTable(const Subdomain& subdomain, const Propagation& propagation);
  /// Rounded.
  template <typename Exact>
  explicit TransitTable(const TransitTable<Exact>& exact);

  // Per block and lane. The weight of an unused lane is zero.
  std::vector<Real> cosines, sines, weights;
  std::vector<Real> wave_masks;     ///< per wave type and lane: 1 if the lane is of that type
  std::vector<Real> attenuations;   ///< per region and lane
  std::vector<Shape<Real>> shapes;  ///< per facet of this rank

  // Other facets store their coefficients, in the order of the program's outlets.
  std::vector<std::int32_t> entry_counts;  ///< per outlet that is read
  std::vector<std::int32_t> entries;       ///< the elements whose inflow reaches it
  std::vector<Real> shares;                ///< per entry and lane
};

template <>
TransitTable<double>::TransitTable(const Subdomain& subdomain, const Propagation& propagation);
template <>
TransitTable<double>::TransitTable(const Subdomain& subdomain, const Propagation& propagation,
                                   const Program& program);
template <>
template <>
TransitTable<float>::TransitTable(const TransitTable<double>& exact);

}  // namespace rayflow
