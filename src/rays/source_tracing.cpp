#include "rays/source_tracing.hpp"

#include <algorithm>

namespace rayflow {
namespace {

constexpr int handover_steps = 8;

/// Takes a ray over an edge. Hands over its steps up to `steps`, what enters quiet facets, and what
/// hubs take.
void cross_edge(Walk& walk, TracedRay& ray, Exit exit, int steps, const TracedZone& zone,
                Handover& handover, Tally& tally) {
  const Propagation& propagation = walk.propagation();
  const double left = double(handover_steps - steps) / (handover_steps - ray.steps_taken);
  ray.steps_taken = steps;
  const std::span<Branch> branches = walk.divide(ray, exit, tally);
  for (Branch& branch : branches) {
    const double kept = zone.quiet[propagation.surface().sides[branch.side].facet] ? 0 : left;
    if (kept < 1) handover.add(exit, branch, (1 - kept) * ray.power);
    const double entering = branch.share *= kept;
    for (const Intake& intake : propagation.hubs().intakes_at(branch.side)) {
      const double share = std::min(entering * intake.share[branch.wave], branch.share);
      handover.taken[intake.takes * max_waves + branch.wave] += share * ray.power;
      branch.share -= share;
    }
  }
  walk.follow(ray, exit, branches, ray.random);
}

}  // namespace

void trace_to_handover(Walk& walk, std::vector<TracedRay> rays, const TracedZone& zone,
                       Handover& handover, Tally& exact, Tally& sampled,
                       DirectionalTracks* tracks) {
  const double steps_per_metre = 2 * handover_steps / zone.path;
  const auto at_edge = [&](TracedRay& ray, Exit exit) {
    if (ray.stands_for > 0) {
      tracks->add_ray(ray, ray.travelled - ray.entry_travelled, ray.stands_for * ray.entry_power);
    }
    const double due =
        ++ray.crossings == most_traced_crossings || zone.ends_at(walk.propagation(), exit.side)
            ? handover_steps
            : ray.travelled * steps_per_metre - handover_steps + ray.stagger;
    if (due >= ray.steps_taken + 1 || zone.quiet[walk.beyond(exit)] ||
        !(walk.pass(ray, exit) || walk.scatter(ray, exit, ray.random))) {
      cross_edge(walk, ray, exit, int(std::clamp<double>(due, 0, handover_steps)), zone, handover,
                 exact);
    }
    ray.entry_power = ray.power;
    ray.entry_travelled = ray.travelled;
    return ray.power > 0;
  };
  for (TracedRay& ray : rays) {
    ray.entry_power = ray.power;
    at_edge(ray, walk.traverse(ray, exact));
  }
  std::erase_if(rays, [](const Ray& ray) { return ray.power == 0; });
  walk.run(std::span(rays), zone.straight_only ? exact : sampled, at_edge);
}

}  // namespace rayflow
