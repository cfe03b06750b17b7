#include "transport/source.hpp"

#include <algorithm>
#include <bit>
#include <utility>

#include "transport/random.hpp"

namespace rayflow {
namespace {

/// Maps the unit square evenly onto a facet.
Vec2 point_in(const Surface& surface, std::int32_t facet, double u, double v) {
  const auto sides = surface.sides_of(facet);
  double area = u * surface.facets[facet].area;
  std::size_t i = 0;
  for (; i + 1 < sides.size() && area > cross(sides[i].start, sides[i].end) / 2; ++i) {
    area -= cross(sides[i].start, sides[i].end) / 2;
  }
  return std::sqrt(v) * sides[i].at(std::min(2 * area / cross(sides[i].start, sides[i].end), 1.0));
}

}  // namespace

Source::Source(const Surface& surface, SourceParts parts, int wave)
    : surface_(&surface),
      parts_(std::make_shared<const SourceParts>(std::move(parts))),
      wave_(wave) {
  const auto add = [&](double size) { sizes_.push_back(sizes_.back() + size); };
  if (wedges() != nullptr) {
    for (const Wedge& wedge : *wedges()) add(wedge.opening);
  } else if (stretches() != nullptr) {
    for (const Stretch& stretch : *stretches()) add(norm(surface.sides[stretch.side].span()));
  } else {
    for (const std::int32_t facet : *facets()) add(surface.facets[facet].area);
  }
}

std::vector<std::int32_t> Source::facets_touched() const {
  if (facets() != nullptr) return *facets();
  std::vector<std::int32_t> touched;
  for (std::size_t i = 0; i + 1 < sizes_.size(); ++i) {
    touched.push_back(wedges() != nullptr ? (*wedges())[i].apex.facet
                                          : surface_->sides[(*stretches())[i].side].facet);
  }
  return touched;
}

Ray Source::emit(std::array<double, 3> sample, double power) const {
  const double place = sample[0] * size();
  const auto part = std::upper_bound(sizes_.begin(), sizes_.end() - 1, place) - sizes_.begin() - 1;
  const double fraction = (place - sizes_[part]) / (sizes_[part + 1] - sizes_[part]);
  if (wedges() != nullptr) {
    const Wedge& wedge = (*wedges())[part];
    return {wedge.apex, unit_vector(wedge.first + fraction * wedge.opening), wave_, power, 0,
            sample[2]};
  }
  if (stretches() != nullptr) {
    const Stretch& stretch = (*stretches())[part];
    const Side& side = surface_->sides[stretch.side];
    const double angle = stretch.angle.value_or(side.angle + std::acos(1 - 2 * sample[1]));
    return {{side.facet, side.at(fraction)}, unit_vector(angle), 0, power, 0, sample[2]};
  }
  const std::int32_t facet = (*facets())[part];
  return {{facet, point_in(*surface_, facet, fraction, sample[2])},
          unit_vector(2 * pi * sample[1]),
          wave_,
          power,
          0,
          Random(std::bit_cast<std::uint64_t>(sample[2]), 0).uniform()};
}

Wedge wedge_at(const Surface& surface, Spot spot, double tolerance) {
  const auto sides = surface.sides_of(spot.facet);
  for (std::size_t i = 0; i < sides.size(); ++i) {
    if (norm(spot.position - sides[i].start) > tolerance) continue;
    const Side& before = sides[(i + sides.size() - 1) % sides.size()];
    return {{spot.facet, sides[i].start},
            sides[i].angle,
            wrap_angle(before.angle + pi - sides[i].angle)};
  }
  for (const Side& side : sides) {
    const Vec2 arm = spot.position - side.start;
    const double fraction = dot(arm, side.span()) / dot(side.span(), side.span());
    if (fraction > 0 && fraction < 1 && norm(arm - fraction * side.span()) <= tolerance) {
      return {{spot.facet, side.at(fraction)}, side.angle, pi};
    }
  }
  return {spot, 0, 2 * pi};
}

}  // namespace rayflow
