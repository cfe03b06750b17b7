#include "solver/sweep/steps.hpp"

#include <algorithm>

namespace rayflow {
namespace {

/// Rays that meet a side at a smaller sine than this might, by rounding, cross it the other way.
constexpr double least_sine = 1e-4;

/// Picks a simpler crossing if the block's first and last directions, and so all between them,
/// leave by the same sides and enter by the rest.
void simplify(std::span<const Side> sides, Vec2 first, Vec2 last, Step& step) {
  const int count = int(sides.size());
  std::array<bool, 4> leaves{};
  for (int i = 0; i < count; ++i) {
    const Vec2 span = sides[i].span();
    const double a = cross(first, span);
    const double b = cross(last, span);
    if (a * b <= 0 || std::min(a * a, b * b) < square(least_sine) * dot(span, span)) return;
    leaves[i] = a > 0;
  }
  const auto exits = std::ranges::count(leaves, true);
  if (count == 4 && exits != 2) return;
  for (int i = 0; i < count; ++i) {
    if (leaves[i] && !leaves[i > 0 ? i - 1 : count - 1]) step.first_exit = i & 3;
  }
  step.crossing = count == 4   ? Crossing::quad_to_two
                  : exits == 1 ? Crossing::triangle_to_one
                               : Crossing::triangle_to_two;
}

}  // namespace

std::vector<Step> plan_steps(const Subdomain& subdomain) {
  const PhaseSpace& space = subdomain.space();
  std::vector<Step> steps(subdomain.task_count());
  for (std::int32_t local = 0; local < std::ssize(subdomain.facets()); ++local) {
    const std::int32_t facet = subdomain.facets()[local];
    Step general{.facet = local, .elements = space.elements_round(facet)};
    if (general.elements == 3) general.crossing = Crossing::triangle;
    if (space.is_plain_quad(facet)) general.crossing = Crossing::quad;
    for (int block = 0; block < subdomain.block_count(); ++block) {
      Step& step = steps[subdomain.task_index(local, block)] = general;
      step.block = std::uint16_t(block);
      const Arc arc = subdomain.directions_of(block);
      const Directions& directions = space.directions();
      // The first and last direction speak for those between only within half a turn, and a block
      // of a short or uneven list can span more.
      if (step.crossing != Crossing::stored &&
          directions.angle(arc.end() - 1) - directions.angle(arc.first) < pi) {
        simplify(space.surface().sides_of(facet), directions.vector(arc.first),
                 directions.vector(arc.end() - 1), step);
      }
    }
  }
  return steps;
}

}  // namespace rayflow
