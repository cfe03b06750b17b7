#include "rays/walk.hpp"

#include <limits>

namespace rayflow {
namespace {

/// Picks one of `count` choices, each in proportion to weight(index), by a sample in [0, 1). The
/// sample is stretched to [0, 1) again, for the next choice. Returns -1 if all weights are zero.
int pick(std::size_t count, auto weight, double total, double& sample, Random& random) {
  double remaining = sample * total;
  int chosen = -1;
  for (std::size_t index = 0; index < count && remaining >= 0; ++index) {
    const double part = weight(index);
    if (part > 0) {
      chosen = int(index);
      sample = remaining / part;
    }
    remaining -= part;
  }
  // Each stretching uses up leading digits of the sample, so random ones are added at its end.
  sample += 1e-6 * random.uniform();
  sample -= std::floor(sample);
  return chosen;
}

}  // namespace

Walk::Walk(const Propagation& propagation, Damping damping) : propagation_(&propagation) {
  const Surface& surface = propagation.surface();
  facets_.reserve(surface.facets.size());
  for (std::int32_t index = 0; index < surface.facet_count(); ++index) {
    Span& facet = facets_.emplace_back(
        Span{surface.facets[index].first_side, surface.facets[index].side_count, {}});
    for (int wave = 0; damping == Damping::on && wave < max_waves; ++wave) {
      facet.attenuations[wave] = propagation.wave_in(index, wave).attenuation;
    }
  }
  gates_.reserve(surface.sides.size());
  for (std::int32_t index = 0; index < surface.side_count(); ++index) {
    const Side& side = surface.sides[index];
    const Side& next = surface.sides[surface.opposite(index)];
    const Turn turn = surface.turn(index, surface.opposite(index));
    Gate& gate = gates_.emplace_back(Gate{side.start,
                                          unit_vector(turn.angle),
                                          {},
                                          next.facet,
                                          surface.facets[next.facet].first_side,
                                          turn.mirrored ? -1.0F : 1.0F,
                                          0,
                                          0,
                                          0});
    gate.shift = next.at(0.5) - gate.turn(side.at(0.5));
    if (Tally::is_metered(propagation, side.edge) ||
        !propagation.hubs().intakes_at(surface.opposite(index)).empty()) {
      continue;
    }
    const EdgeCoupling* coupling = &propagation.coupling(side.edge);
    if (surface.edges[side.edge].side_count <= 2 && propagation.hubs().intakes_at(index).empty()) {
      gate.coupling = std::uint8_t(std::ranges::find(couplings_, coupling) - couplings_.begin());
      if (gate.coupling == couplings_.size()) couplings_.push_back(coupling);
    }
    for (int wave = 0; wave < propagation.wave_count(); ++wave) {
      const Passage passage = coupling->passage(index, wave);
      if (passage == Passage::all) gate.all_pass |= 1 << wave;
      if (passage == Passage::some) gate.some_pass |= 1 << wave;
    }
  }
}

/// Rounding may have a ray by a corner miss its facet altogether, so take the likeliest exit.
Exit Walk::find_exit_by_corner(const Ray& ray) const {
  const Span& facet = facets_[ray.spot.facet];
  Exit exit{facet.first_side, 0.5};
  double best = -std::numeric_limits<double>::infinity();
  for (std::int32_t side = facet.first_side; side < facet.first_side + facet.side_count; ++side) {
    const double width = cross(ray.direction, span_of(side, facet));
    const double across = cross(ray.direction, ray.spot.position - gates_[side].start);
    const double margin = std::min(across, width - across);
    if (width <= 0 || margin <= best) continue;
    best = margin;
    exit = {side, std::clamp(across / width, corner_gap, 1 - corner_gap)};
  }
  return exit;
}

bool Walk::passes(const Ray& ray, Exit exit) const {
  return (gates_[exit.side].some_pass >> ray.wave & 1) != 0 &&
         propagation_->coupling(propagation_->surface().sides[exit.side].edge)
             .passes(exit.side, ray.wave, ray.direction);
}

std::span<Branch> Walk::divide(const Ray& ray, Exit exit, Tally& tally) {
  propagation_->branch(exit.side, ray.wave, ray.direction, branches_);
  double lost = 1;
  for (const Branch& branch : branches_) {
    tally.add_flow(exit.side, branch.side, ray.power * branch.share);
    lost -= branch.share;
  }
  if (lost != 0) tally.add_edge_loss(exit.side, ray.power * lost);
  return branches_;
}

const Branch* Walk::choose(Ray& ray, std::span<const Branch> branches, Random& random) {
  double total = 0;
  for (const Branch& branch : branches) total += branch.share;
  ray.power *= total;
  if (total == 0) return nullptr;
  const Branch& chosen = branches[pick(
      branches.size(), [&](std::size_t i) { return branches[i].share; }, total, ray.branch_sample,
      random)];
  ray.direction = chosen.direction;
  ray.wave = chosen.wave;
  return &chosen;
}

bool Walk::scatter(Ray& ray, Exit exit, Random& random) {
  const Gate& gate = gates_[exit.side];
  if (gate.coupling == 0) return false;
  branches_.clear();
  couplings_[gate.coupling]->branch(exit.side, ray.wave, ray.direction, branches_);
  const Branch* chosen = choose(ray, branches_, random);
  if (chosen != nullptr && chosen->side != exit.side) step_through(ray, gate);
  return true;
}

std::optional<std::int32_t> Walk::follow(Ray& ray, Exit exit, std::span<const Branch> branches,
                                         Random& random) const {
  const Branch* chosen = choose(ray, branches, random);
  if (chosen == nullptr) return std::nullopt;
  const Surface& surface = propagation_->surface();
  const Side& side = surface.sides[chosen->side];
  const bool same_way = side.forward == surface.sides[exit.side].forward;
  ray.spot = {side.facet, side.at(same_way ? exit.fraction : 1 - exit.fraction)};
  return chosen->side;
}

void Walk::meet_hubs(Ray& ray, std::int32_t side, Random& random, Tally& tally) const {
  const Hubs& hubs = propagation_->hubs();
  const std::span<const Intake> intakes = hubs.intakes_at(side);
  // The last choice is to go on.
  double taken = 0;
  for (const Intake& intake : intakes) taken += intake.share[ray.wave];
  const std::size_t met = pick(
      intakes.size() + 1,
      [&](std::size_t i) { return i < intakes.size() ? intakes[i].share[ray.wave] : 1 - taken; }, 1,
      ray.branch_sample, random);
  if (met == intakes.size()) return;

  const std::int32_t channel = intakes[met].takes * max_waves + ray.wave;
  tally.taken()[channel] += ray.power;
  const Hubs::Row row = hubs.row(channel);
  const double kept = 1 - hubs.loss(channel);
  ray.power *= kept;
  if (kept == 0) return;
  const std::int32_t giving =
      row.first + pick(
                      row.shares.size(), [&](std::size_t i) { return row.shares[i]; }, kept,
                      ray.branch_sample, random);
  ray.wave = giving % max_waves;

  const Surface& surface = propagation_->surface();
  const auto outlets = hubs.outlets_of(giving / max_waves);
  const auto width = [&](std::size_t i) {
    const Intake& outlet = hubs.intakes()[outlets[i]];
    return outlet.share[ray.wave] * norm(surface.sides[outlet.side].span());
  };
  double total = 0;
  for (std::size_t i = 0; i < outlets.size(); ++i) total += width(i);
  double place = random.uniform();
  const Side& outlet =
      surface
          .sides[hubs.intakes()[outlets[pick(outlets.size(), width, total, place, random)]].side];
  ray.spot = {outlet.facet, outlet.at(std::clamp(place, corner_gap, 1 - corner_gap))};
  ray.direction = unit_vector(outlet.angle + std::acos(1 - 2 * random.uniform()));
}

}  // namespace rayflow
