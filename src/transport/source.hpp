// Sources, placed on the surface.
#pragma once

#include <array>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <variant>
#include <vector>

#include "geometry/surface.hpp"

namespace rayflow {

/// The directions in which a point source emits into one facet.
struct Wedge {
  Spot apex;
  double first = 0;    ///< radians
  double opening = 0;  ///< anticlockwise from `first`
};

/// A free side along which a line source emits.
struct Stretch {
  std::int32_t side = 0;
  std::optional<double> angle;  ///< in the facet's frame; empty if diffuse
};

/// The parts of a source. Each has a size: an angle, a length or an area.
using SourceParts =
    std::variant<std::vector<Wedge>, std::vector<Stretch>, std::vector<std::int32_t>>;

struct Ray {
  Spot spot;
  Vec2 direction;
  int wave = 0;
  double power = 0;      ///< W
  double travelled = 0;  ///< m
  /// A number in [0, 1) that picks its branch at the next junction. Neighbouring rays hold evenly
  /// spread numbers, so they divide more nearly in proportion than they would by chance.
  double branch_sample = 0;
};

/// A source whose power is spread evenly over its parts: wedges, stretches or whole facets.
class Source {
 public:
  /// The surface must outlive the source.
  Source(const Surface& surface, SourceParts parts, int wave = 0);

  [[nodiscard]] const auto* wedges() const { return std::get_if<0>(parts_.get()); }
  [[nodiscard]] const auto* stretches() const { return std::get_if<1>(parts_.get()); }
  [[nodiscard]] const auto* facets() const { return std::get_if<2>(parts_.get()); }

  /// Only a point or area source emits another wave type than the first.
  [[nodiscard]] int wave() const { return wave_; }

  /// The sum of the parts' sizes.
  [[nodiscard]] double size() const { return sizes_.back(); }
  [[nodiscard]] std::vector<std::int32_t> facets_touched() const;

  /// Whether its rays form a curve in phase space, which elements would smear.
  [[nodiscard]] bool is_sharp() const {
    return wedges() != nullptr || (stretches() != nullptr && stretches()->front().angle);
  }

  /// Maps the unit cube onto rays of equal power. Of a sharp source's ray, the first coordinate
  /// fixes the way and the last the branch sample.
  [[nodiscard]] Ray emit(std::array<double, 3> sample, double power) const;

 private:
  const Surface* surface_;
  /// Shared, since libstdc++ 12 misbehaves if memory runs out while it copies such a variant.
  std::shared_ptr<const SourceParts> parts_;
  int wave_;
  std::vector<double> sizes_{0};  ///< cumulative
};

/// A source at one frequency.
struct Emitter {
  Source source;
  double power = 0;  ///< W
};

/// The wedge of a point that lies in a facet, on a side or on a corner, to within `tolerance` m.
Wedge wedge_at(const Surface& surface, Spot spot, double tolerance);

}  // namespace rayflow
