#include "analysis/first_collision.hpp"

#include <algorithm>

#include "analysis/ray_method.hpp"
#include "rays/pencils.hpp"
#include "rays/pilot_rays.hpp"
#include "rays/source_projection.hpp"
#include "rays/source_tracing.hpp"

namespace rayflow {
namespace {

/// Neighbouring rays go to one rank, since they visit the same facets.
constexpr std::int64_t batch_size = 128;
constexpr std::int64_t batches_per_exchange = 64;
constexpr std::size_t facets_per_exchange = 1024;

/// For this many rays, one pilot ray looks for quiet facets.
constexpr std::int64_t rays_per_pilot = 16;

/// The directional tracks need about this many rays. They take a share of any more, to save time.
constexpr std::int64_t recorded_rays = 4000;
constexpr std::int64_t widest_stride = 8, widest_stride_in_rooms = 25;

/// A facet is quiet if fewer rays than this reach it. The rays of a room must also sample the way
/// out of it, which may be narrow, so there the limit is a share of all the rays.
constexpr double fewest_rays = 100;
constexpr double least_share_of_rays_in_a_room = 0.05;
/// All of a panel is quiet if fewer than this reach it, since their number sets its level.
constexpr double fewest_rays_in_a_panel = 700;

class FirstCollision {
 public:
  FirstCollision(const Problem& problem, const Subdomain& subdomain, Tally& tally)
      : problem_(problem),
        comm_(problem.comm),
        subdomain_(subdomain),
        tally_(tally),
        handover_(subdomain.space(), problem.propagation.hubs()),
        projection_(subdomain.space(), problem.propagation, handover_, tally, problem.tracks),
        vector_(subdomain) {}

  SourceVector run() {
    for (std::size_t i = 0; i < problem_.emitters.size(); ++i) {
      const Emitter& emitter = problem_.emitters[i];
      if (emitter.source.facets() != nullptr) {
        i += project_areas(problem_.emitters.subspan(i)) - 1;
      } else if (emitter.source.is_sharp() && problem_.resolution.traced_path > 0 &&
                 (emitter.source.wave() == bending || problem_.traces_in_plane)) {
        trace(emitter, Random(problem_.resolution.seed, i).next());
      } else {
        project(emitter);
      }
    }
    vector_.add_taken(std::move(handover_.taken));
    if (sampled_) add_with_facet_means(problem_, *sampled_, tally_);
    return std::move(vector_);
  }

 private:
  [[nodiscard]] const Surface& surface() const { return problem_.propagation.surface(); }
  Walk& walk() { return walk_ ? *walk_ : walk_.emplace(problem_.propagation); }

  void deliver() {
    vector_.add(handover_.inflows);
    handover_.inflows.clear();
    poll(problem_, 1);
  }

  void project(const Emitter& emitter) {
    const Source& source = emitter.source;
    const double density = emitter.power / source.size();
    const std::vector<std::int32_t> facets = source.facets_touched();
    for (std::size_t i = 0; i < facets.size(); ++i) {
      if (!subdomain_.owns(facets[i])) {
        // Another rank does this part.
      } else if (source.wedges() != nullptr) {
        projection_.add((*source.wedges())[i], source.wave(), density, walk());
      } else {
        projection_.add((*source.stretches())[i], density);
      }
      if ((i + 1) % facets_per_exchange == 0 || i + 1 == facets.size()) deliver();
    }
    if (source.wedges() != nullptr) add_point_values(emitter, {});
  }

  /// Takes the first emitter with all that follow it on the same facets, and returns their number.
  std::size_t project_areas(std::span<const Emitter> emitters) {
    const std::vector<std::int32_t>& facets = *emitters.front().source.facets();
    SourceProjection::Densities densities{};
    std::size_t count = 0;
    for (const auto& [source, power] : emitters) {
      if (source.facets() == nullptr || *source.facets() != facets) break;
      densities[source.wave()] += power / source.size();
      ++count;
    }
    std::vector<std::int32_t> own;
    for (std::size_t i = 0; i < facets.size(); ++i) {
      if (subdomain_.owns(facets[i])) own.push_back(facets[i]);
      if ((i + 1) % facets_per_exchange != 0 && i + 1 != facets.size()) continue;
      projection_.add(own, densities, problem_.probes);
      own.clear();
      deliver();
    }
    return count;
  }

  void add_point_values(const Emitter& emitter, const TracedZone& zone) {
    if (problem_.probes.size() == 0) return;
    sample_pencils(problem_.propagation, emitter.source, emitter.power, zone, problem_.probes,
                   comm_.rank(), comm_.size(), tally_);
  }

  /// The pilot rays are not among those that carry the power, so the zone does not bias those.
  TracedZone find_zone(const Source& source, std::uint64_t seed) {
    TracedZone zone{.path = problem_.resolution.traced_path,
                    .straight_only = problem_.domain.has_whole_panels(),
                    .first_pencils = problem_.resolution.first_pencils};
    const std::int64_t pilots = problem_.resolution.rays / rays_per_pilot + 1;
    const Lattice lattice(pilots, seed);
    VisitCounter counter(walk(), problem_.domain.panels);
    for (auto [i, end] = comm_.share_of(pilots); i < end; ++i) {
      counter.send(source.emit(lattice[i], 1), mean_handover * zone.path, Random(seed, i));
    }
    comm_.sum_in_place(counter.visits);
    comm_.sum_in_place(counter.panel_visits);

    double area = 0;
    for (const Facet& facet : surface().facets) area += facet.area;
    const double limit = zone.straight_only && problem_.input.analysis.directions
                             ? least_share_of_rays_in_a_room * double(pilots)
                             : fewest_rays / rays_per_pilot;
    const auto is_quiet_panel = [&](std::int32_t panel) {
      return !zone.straight_only && !problem_.input.analysis.directions &&
             counter.panel_visits[panel] <
                 std::min(fewest_rays_in_a_panel / rays_per_pilot, double(pilots) / 2);
    };
    for (std::int32_t facet = 0; facet < surface().facet_count(); ++facet) {
      // A small facet is seldom hit even where rays are plenty.
      const double size = std::sqrt(surface().facets[facet].area * surface().facet_count() / area);
      zone.quiet.push_back(counter.visits[facet] < std::floor(limit * std::min(size, 1.0)) ||
                           is_quiet_panel(problem_.domain.panels[facet]));
    }
    return zone;
  }

  void trace(const Emitter& emitter, std::uint64_t seed) {
    if (!sampled_) sampled_.emplace(problem_.propagation, problem_.probes.size());
    const TracedZone zone = find_zone(emitter.source, ~seed);
    const std::int64_t count = problem_.resolution.rays;
    const Lattice lattice(count, seed);
    const auto stride = int(std::clamp<std::int64_t>(
        count / recorded_rays, 1, zone.straight_only ? widest_stride_in_rooms : widest_stride));
    const std::int64_t rounds = (count - 1) / (batch_size * comm_.size()) + 1;
    for (std::int64_t round = 0; round < rounds; ++round) {
      const std::int64_t first = (round * comm_.size() + comm_.rank()) * batch_size;
      std::vector<TracedRay> rays;
      for (std::int64_t i = first; i < std::min(first + batch_size, count); ++i) {
        const auto sample = lattice[i];
        rays.push_back({emitter.source.emit(sample, emitter.power / double(count)), Random(seed, i),
                        sample[1]});
        if (problem_.tracks != nullptr && i % stride == 0) {
          rays.back().stands_for = int(std::min<std::int64_t>(stride, count - i));
        }
      }
      trace_to_handover(walk(), std::move(rays), zone, handover_, tally_, *sampled_,
                        problem_.tracks);
      if ((round + 1) % batches_per_exchange == 0 || round + 1 == rounds) deliver();
    }
    add_point_values(emitter, zone.straight_only ? zone : TracedZone{});
  }

  const Problem& problem_;
  const Communicator& comm_;
  const Subdomain& subdomain_;
  Tally& tally_;
  std::optional<Tally> sampled_;  ///< the tracks whose point values are their facet's mean
  std::optional<Walk> walk_;
  Handover handover_;
  SourceProjection projection_;
  SourceVector vector_;
};

}  // namespace

SourceVector first_collision_source(const Problem& problem, const Subdomain& subdomain,
                                    Tally& tally) {
  return FirstCollision(problem, subdomain, tally).run();
}

}  // namespace rayflow
