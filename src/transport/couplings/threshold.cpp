// The paper's rule for curved shells: a bending ray that could not propagate in the next facet is
// mirrored about the crest there.
#include <algorithm>

#include "physics/shell_dispersion.hpp"
#include "transport/couplings/kinds.hpp"
#include "transport/couplings/turning.hpp"

namespace rayflow {
namespace {

/// Curvatures that differ by less than this share have no principal direction to reflect about.
constexpr double umbilic_tolerance = 0.1;

/// A threshold this near 1 turns back only rays within 0.1 degrees of the crest line.
constexpr double negligible_barrier = 1 - 1e-6;

/// Barriers whose heights differ by less than this share are one level top.
constexpr double level_tolerance = 0.1;

double threshold_sine(const Medium& medium, const Curvature& curvature, double omega) {
  const auto* plate = std::get_if<Plate>(&medium);
  if (plate == nullptr || std::abs(curvature.across - curvature.along) <=
                              umbilic_tolerance * std::abs(curvature.across)) {
    return 1;
  }
  return largest_flexural_ky(*plate, omega, curvature.across, curvature.along) /
         wavenumber(medium, bending, omega);
}

/// A ray that is turned may still cross the edge.
enum class Fate : std::uint8_t { passes, turned_across, turned_back };

/// What a ray meets as it leaves by one side, in that side's frame.
struct Barrier {
  Vec2 outward;
  Vec2 axis, axis_before;  ///< of the curvatures beyond the side and before it
  double threshold, threshold_before;

  [[nodiscard]] Fate fate(Vec2 direction) const {
    // Only a ray that heads into rising curvature is turned, so one that has been turned can leave.
    const double rising = dot(direction, axis);
    if (rising <= 0 || std::abs(cross(axis, direction)) <= threshold) return Fate::passes;
    // Elements smear a turned ray some way onto the top of a ridge. Which way is up is mere noise
    // there, and a second turn would send the ray out on the far side.
    if (1 - threshold < (1 + level_tolerance) * (1 - threshold_before) &&
        std::abs(cross(axis_before, direction)) > threshold_before) {
      return Fate::passes;
    }
    return dot(outward, direction - 2 * rising * axis) > 0 ? Fate::turned_across
                                                           : Fate::turned_back;
  }
};

class ThresholdCoupling final : public EdgeCoupling {
 public:
  ThresholdCoupling(const Structure& structure, double omega)
      : structure_(structure), surface_(structure.surface) {
    for (std::int32_t facet = 0; facet < surface_.facet_count(); ++facet) {
      thresholds_.push_back(
          threshold_sine(structure.medium_of(facet), structure.curvatures[facet], omega));
    }
  }

  [[nodiscard]] bool claims(std::int32_t edge) const override {
    return structure_.kinds[edge] == EdgeKind::smooth &&
           std::ranges::any_of(surface_.sides_on(edge),
                               [&](std::int32_t side) { return has_barrier(side, bending); });
  }

  void branch(std::int32_t side, int wave, Vec2 direction,
              std::vector<Branch>& branches) const override {
    const Barrier barrier = barrier_at(side);
    const Deflection next =
        deflect(side, has_barrier(side, wave) ? barrier.fate(direction) : Fate::passes);
    branches.push_back({next.side, wave, unit_vector(next.turn(angle_of(direction))), 1});
  }

  void discretise(const PhaseSpace& space, std::int32_t edge,
                  std::vector<Transfer>& transfers) const override {
    for (const std::int32_t side : surface_.sides_on(edge)) {
      const int turned = has_barrier(side, bending) ? 1 : 0;
      if (turned == 1) add_deflections(space, side, transfers);
      if (turned < space.wave_count()) {
        add_straight_on(space, side, turned, space.wave_count() - turned, transfers);
      }
    }
  }

  [[nodiscard]] Passage passage(std::int32_t side, int wave) const override {
    return has_barrier(side, wave) ? Passage::some : Passage::all;
  }
  [[nodiscard]] bool passes(std::int32_t side, int wave, Vec2 direction) const override {
    return !has_barrier(side, wave) || barrier_at(side).fate(direction) == Fate::passes;
  }
  [[nodiscard]] bool separates(std::int32_t /*edge*/) const override { return false; }

 private:
  struct Deflection {
    std::int32_t side = 0;  ///< through which the ray enters a facet
    Turn turn;
  };

  /// Whether any ray of this wave type that leaves by this side is turned.
  [[nodiscard]] bool has_barrier(std::int32_t side, int wave) const {
    return wave == bending &&
           thresholds_[surface_.sides[surface_.opposite(side)].facet] < negligible_barrier;
  }

  [[nodiscard]] Barrier barrier_at(std::int32_t side) const {
    const std::int32_t beyond = surface_.opposite(side);
    const std::int32_t here = surface_.sides[side].facet;
    const std::int32_t next = surface_.sides[beyond].facet;
    return {-left_of(surface_.sides[side].span()),
            surface_.unfold(beyond, side, structure_.curvatures[next].axis),
            structure_.curvatures[here].axis, thresholds_[next], thresholds_[here]};
  }

  [[nodiscard]] Deflection deflect(std::int32_t side, Fate fate) const {
    const std::int32_t beyond = surface_.opposite(side);
    const Turn unfold = surface_.turn(side, beyond);
    if (fate == Fate::passes) return {beyond, unfold};
    const Vec2 axis = structure_.curvatures[surface_.sides[beyond].facet].axis;
    const Turn reflect = unfold.then({2 * angle_of(axis) + pi, true});
    return fate == Fate::turned_across
               ? Deflection{beyond, reflect}
               : Deflection{side, reflect.then(surface_.turn(beyond, side))};
  }

  /// Neighbouring directions that meet the same fate are turned together.
  void add_deflections(const PhaseSpace& space, std::int32_t side,
                       std::vector<Transfer>& transfers) const {
    const Directions& directions = space.directions();
    const Barrier barrier = barrier_at(side);
    const auto fate = [&](int direction) {
      return barrier.fate(directions.vector(directions.wrap(direction)));
    };
    const Arc leaving = space.leaving(side);
    for (int first = leaving.first, end = 0; first < leaving.end(); first = end) {
      const Fate own = fate(first);
      end = first + 1;
      while (end < leaving.end() && fate(end) == own) ++end;
      const Deflection common = deflect(side, own);
      add_turn(space, {first, end - first}, common.turn,
               {.from_side = side, .to_side = common.side, .weight = 1}, transfers);
    }
  }

  const Structure& structure_;
  const Surface& surface_;
  /// Per facet, the sine of the largest angle from the curvature's axis at which bending waves
  /// propagate.
  std::vector<double> thresholds_;
};

}  // namespace

std::unique_ptr<EdgeCoupling> make_threshold_coupling(const Propagation& propagation) {
  if (propagation.structure().curvatures.empty()) return nullptr;
  return std::make_unique<ThresholdCoupling>(propagation.structure(), propagation.omega());
}

}  // namespace rayflow
