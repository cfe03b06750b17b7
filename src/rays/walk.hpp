// An exact ray's way over the surface, one facet at a time.
#pragma once

#include <algorithm>
#include <concepts>
#include <cstdint>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "transport/decay.hpp"
#include "transport/propagation.hpp"
#include "transport/random.hpp"
#include "transport/source.hpp"
#include "transport/tally.hpp"

namespace rayflow {

/// Where a ray leaves a facet.
struct Exit {
  std::int32_t side = 0;
  double fraction = 0;  ///< along the side
};

/// Keeps a buffer from call to call.
class Walk {
 public:
  enum class Damping { on, off };

  /// The propagation must outlive the walk.
  explicit Walk(const Propagation& propagation, Damping damping = Damping::on);

  [[nodiscard]] const Propagation& propagation() const { return *propagation_; }

  /// Moves a ray to the border of its facet, and tallies the track that it leaves.
  Exit traverse(Ray& ray, Tally& tally) const {
    const Exit exit = find_exit(ray);
    tally_track(ray, move(ray, exit), tally);
    return exit;
  }

  /// Walks each ray on, calling at_edge(ray, exit) after each facet until that returns false. Each
  /// part of a step waits for the one before, so several rays are taken at once to fill the time.
  template <std::derived_from<Ray> Walker, typename AtEdge>
  void run(std::span<Walker> rays, Tally& tally, AtEdge at_edge) const {
    constexpr std::size_t abreast = 16;
    std::array<Walker*, abreast> active{};
    std::array<Exit, abreast> exits{};
    std::array<double, abreast> lengths{};
    std::size_t count = 0;
    for (auto next = rays.begin(); count > 0 || next != rays.end();) {
      while (count < abreast && next != rays.end()) active[count++] = &*next++;
      for (std::size_t i = 0; i < count; ++i) exits[i] = find_exit(*active[i]);
      for (std::size_t i = 0; i < count; ++i) lengths[i] = move(*active[i], exits[i]);
      for (std::size_t i = 0; i < count; ++i) tally_track(*active[i], lengths[i], tally);
      for (std::size_t i = count; i-- > 0;) {
        if (!at_edge(*active[i], exits[i])) active[i] = active[--count];
      }
    }
  }

  /// The facet beyond an exit.
  [[nodiscard]] std::int32_t beyond(Exit exit) const { return gates_[exit.side].next_facet; }

  /// Takes a ray over an edge, if all its power goes straight on with nothing to tally.
  bool pass(Ray& ray, Exit exit) const {
    const Gate& gate = gates_[exit.side];
    if ((gate.all_pass >> ray.wave & 1) == 0 && !passes(ray, exit)) return false;
    ray.direction = gate.turn(ray.direction);
    step_through(ray, gate);
    return true;
  }

  /// Sends a ray along one of its branches, if the edge has at most two sides and nothing to tally.
  bool scatter(Ray& ray, Exit exit, Random& random);

  /// All that comes of a ray at an edge; valid until the next call. Tallies what is absorbed and
  /// what flows between regions.
  std::span<Branch> divide(const Ray& ray, Exit exit, Tally& tally);

  /// Sends a ray, with all of the branches' power, along the one that its branch sample picks.
  /// Returns the side through which it enters a facet, if any power is left.
  std::optional<std::int32_t> follow(Ray& ray, Exit exit, std::span<const Branch> branches,
                                     Random& random) const;

  /// Takes a ray over any edge and through any hub, with all the power that is not lost.
  void go_on(Ray& ray, Exit exit, Random& random, Tally& tally) {
    if (pass(ray, exit) || scatter(ray, exit, random)) return;
    const auto side = follow(ray, exit, divide(ray, exit, tally), random);
    if (side && !propagation_->hubs().intakes_at(*side).empty())
      meet_hubs(ray, *side, random, tally);
  }

 private:
  /// Keeps rays off the nodes, where they could circle without moving.
  static constexpr double corner_gap = 1e-9;

  /// A side with all that a step needs, packed together.
  struct alignas(64) Gate {
    Vec2 start;
    Vec2 rotation, shift;  ///< into the frame beyond
    std::int32_t next_facet, next_first_side;
    float handedness;                  ///< -1 if that frame is mirrored
    std::uint8_t all_pass, some_pass;  ///< a bit for each wave type; see Passage
    std::uint8_t coupling;  ///< its place in couplings_, which is 0 if scatter() cannot serve

    [[nodiscard]] Vec2 turn(Vec2 v) const {
      return v.x * rotation + handedness * v.y * left_of(rotation);
    }
  };
  struct Span {
    std::int32_t first_side, side_count;
    std::array<double, max_waves> attenuations;
  };

  [[nodiscard]] Vec2 span_of(std::int32_t side, const Span& facet) const {
    const int wraps = int(side + 1 == facet.first_side + facet.side_count);
    return gates_[side + 1 - wraps * facet.side_count].start - gates_[side].start;
  }

  /// The ray leaves between a corner on its right and the next one, on its left. The search has no
  /// branches, since they could not be predicted.
  [[nodiscard]] Exit find_exit(const Ray& ray) const {
    const Span& facet = facets_[ray.spot.facet];
    const Gate* gates = &gates_[facet.first_side];
    const double offset = cross(ray.direction, ray.spot.position);
    int corner = facet.side_count - 1;
    bool on_left = cross(ray.direction, gates[0].start) > offset;
    for (int i = 1; i < facet.side_count; ++i) {
      const bool was_on_left =
          std::exchange(on_left, cross(ray.direction, gates[i].start) > offset);
      corner += int(on_left > was_on_left) * (i - 1 - corner);
    }
    const std::int32_t side = facet.first_side + corner;
    const double fraction = (offset - cross(ray.direction, gates[corner].start)) /
                            cross(ray.direction, span_of(side, facet));
    return fraction > corner_gap && fraction < 1 - corner_gap ? Exit{side, fraction}
                                                              : find_exit_by_corner(ray);
  }
  [[nodiscard]] Exit find_exit_by_corner(const Ray& ray) const;

  /// Returns the length.
  double move(Ray& ray, Exit exit) const {
    const Vec2 end =
        gates_[exit.side].start + exit.fraction * span_of(exit.side, facets_[ray.spot.facet]);
    const double length = std::abs(dot(ray.direction, end - ray.spot.position));
    ray.spot.position = end;
    ray.travelled += length;
    return length;
  }

  void tally_track(Ray& ray, double length, Tally& tally) const {
    const double mu = facets_[ray.spot.facet].attenuations[ray.wave];
    const double track = ray.power * length * decay<1>(mu * length);
    tally.add_track(ray.spot.facet, ray.wave, track, track * ray.direction);
    ray.power = std::abs(ray.power - mu * track);
  }

  void step_through(Ray& ray, const Gate& gate) const {
    ray.spot = {gate.next_facet, gate.turn(ray.spot.position) + gate.shift};
    __builtin_prefetch(&facets_[gate.next_facet]);
    for (int i = 0; i < 4; ++i) __builtin_prefetch(gates_.data() + gate.next_first_side + i);
  }

  /// Returns null, and leaves the ray without power, if no branch has any.
  static const Branch* choose(Ray& ray, std::span<const Branch> branches, Random& random);
  [[nodiscard]] bool passes(const Ray& ray, Exit exit) const;
  /// For a ray that has just entered by `side`.
  void meet_hubs(Ray& ray, std::int32_t side, Random& random, Tally& tally) const;

  const Propagation* propagation_;
  std::vector<Span> facets_;
  std::vector<Gate> gates_;
  std::vector<const EdgeCoupling*> couplings_{nullptr};
  std::vector<Branch> branches_;
};

}  // namespace rayflow
