#include "solver/sweep/transit_table.hpp"

#include <algorithm>
#include <utility>

#include "transport/transit.hpp"

namespace rayflow {
namespace {

/// Up to this attenuation times length, eight terms of a decay's series are exact in floats.
constexpr double moderate_limit = 0.6;

Shape<double> shape_of(const Propagation& propagation, std::int32_t facet) {
  const auto sides = propagation.surface().sides_of(facet);
  Shape<double> shape{{}, {}, {}, propagation.structure().zones[facet], Decay::slight};
  if (sides.size() > 4) return shape;
  double longest = 0;  // chord, squared
  for (std::size_t i = 0; i < sides.size(); ++i) {
    const Vec2 span = sides[i].span();
    const Vec2 next = sides[(i + 1) % sides.size()].span();
    shape.x[i] = span.x;
    shape.y[i] = span.y;
    shape.corners[i] = cross(span, next);
    longest = std::max({longest, dot(span, span), dot(span + next, span + next)});
  }
  for (int wave = 0; wave < propagation.wave_count(); ++wave) {
    const double depth = propagation.wave_in(facet, wave).attenuation * std::sqrt(longest);
    if (depth >= short_series_limit) {
      shape.decay = std::max(shape.decay, depth < moderate_limit ? Decay::moderate : Decay::strong);
    }
  }
  return shape;
}

void store_polygons(const Subdomain& subdomain, const Propagation& propagation,
                    const Program& program, TransitTable<double>& table) {
  struct Coefficient {
    int entry, lane;
    double share;
  };
  const PhaseSpace& space = subdomain.space();
  const int width = subdomain.width();
  Transit transit(space);
  std::vector<std::vector<Coefficient>> by_exit;
  const std::int32_t* next_outlet = program.outlets.data();
  for (const Step& step : program.steps) {
    const std::span outlets(std::exchange(next_outlet, next_outlet + step.elements), step.elements);
    if (step.crossing != Crossing::stored || outlets.empty()) continue;
    const std::int32_t facet = subdomain.facets()[step.facet];
    by_exit.resize(std::max<std::size_t>(by_exit.size(), step.elements));
    for (auto& list : std::span(by_exit).first(step.elements)) list.clear();
    const Arc block = subdomain.directions_of(step.block);
    for (int direction = block.first; direction < block.end(); ++direction) {
      for (const RayTube& tube : transit.tubes(facet, space.directions().vector(direction))) {
        for (int wave = 0; wave < space.wave_count(); ++wave) {
          by_exit[tube.exit].push_back(
              {tube.entry, subdomain.blocking().lane_of(direction, wave),
               tube.share * tube.survival(propagation.wave_in(facet, wave).attenuation)});
        }
      }
    }
    auto& entries = table.entries;
    for (int exit = 0; exit < step.elements; ++exit) {
      if (outlets[exit] == unread) continue;
      const auto first = std::ssize(entries);
      for (const auto [entry, lane, share] : by_exit[exit]) {
        const auto place =
            std::find(entries.begin() + first, entries.end(), entry) - entries.begin();
        if (place == std::ssize(entries)) {
          entries.push_back(entry);
          table.shares.resize(table.shares.size() + width);
        }
        table.shares[place * width + lane] += share;
      }
      table.entry_counts.push_back(std::int32_t(std::ssize(entries) - first));
    }
  }
}

}  // namespace

template <>
TransitTable<double>::TransitTable(const Subdomain& subdomain, const Propagation& propagation) {
  const Directions& directions = subdomain.space().directions();
  const int width = subdomain.width();
  const int waves = subdomain.space().wave_count();
  for (int block = 0; block < subdomain.block_count(); ++block) {
    const Arc arc = subdomain.directions_of(block);
    for (int lane = 0; lane < width; ++lane) {
      const int direction = arc.first + std::min(lane / waves, arc.count - 1);
      cosines.push_back(directions.vector(direction).x);
      sines.push_back(directions.vector(direction).y);
      weights.push_back(lane / waves < arc.count ? directions.weight(direction) : 0);
    }
  }
  for (int i = 0; i < max_waves * width; ++i) wave_masks.push_back(i % width % waves == i / width);
  for (std::int32_t region = 0; region < propagation.structure().zone_count(); ++region) {
    for (int lane = 0; lane < width; ++lane) {
      attenuations.push_back(propagation.wave_of_region(region, lane % waves).attenuation);
    }
  }
  shapes.reserve(subdomain.facets().size() + 1);
  for (const std::int32_t facet : subdomain.facets())
    shapes.push_back(shape_of(propagation, facet));
  shapes.emplace_back();  // for the blank steps of a rank without facets
}

template <>
TransitTable<double>::TransitTable(const Subdomain& subdomain, const Propagation& propagation,
                                   const Program& program)
    : TransitTable(subdomain, propagation) {
  store_polygons(subdomain, propagation, program, *this);
}

template <>
template <>
TransitTable<float>::TransitTable(const TransitTable<double>& exact)
    : cosines(exact.cosines.begin(), exact.cosines.end()),
      sines(exact.sines.begin(), exact.sines.end()),
      weights(exact.weights.begin(), exact.weights.end()),
      wave_masks(exact.wave_masks.begin(), exact.wave_masks.end()),
      attenuations(exact.attenuations.begin(), exact.attenuations.end()),
      shapes(exact.shapes.size()),
      entry_counts(exact.entry_counts),
      entries(exact.entries),
      shares(exact.shares.begin(), exact.shares.end()) {
  for (std::size_t i = 0; i < shapes.size(); ++i) {
    const Shape<double>& shape = exact.shapes[i];
    std::ranges::copy(shape.x, shapes[i].x.begin());
    std::ranges::copy(shape.y, shapes[i].y.begin());
    std::ranges::copy(shape.corners, shapes[i].corners.begin());
    shapes[i].region = shape.region;
    shapes[i].decay = shape.decay;
  }
}

}  // namespace rayflow
