#include "solver/block_sampler.hpp"

#include <array>

#include "solver/sweep/lane_sampling.hpp"

namespace rayflow {

BlockSampler::BlockSampler(const Subdomain& subdomain, const Propagation& propagation)
    : subdomain_(&subdomain),
      propagation_(&propagation),
      general_(subdomain.space(), propagation, subdomain.facets()),
      table_(subdomain, propagation) {
  const PhaseSpace& space = subdomain.space();
  for (const std::int32_t facet : subdomain.facets()) {
    plain_sides_.push_back(space.elements_round(facet) == 3 ? 3
                           : space.is_plain_quad(facet)     ? 4
                                                            : 0);
    first_corners_.push_back(space.surface().sides_of(facet).front().start);
  }
}

void BlockSampler::add(const FacetField& field, const Probes& probes, Tally& tally) {
  const std::int32_t local = subdomain_->local_facet(field.facet);
  if (plain_sides_[local] == 0) return general_.add(field, probes, tally);
  const int width = subdomain_->width();
  const int first_lane = subdomain_->blocking().block_of(field.directions.first) * width;
  const Shape<double>& shape = table_.shapes[local];
  const LaneField lanes{&shape,
                        plain_sides_[local],
                        width,
                        &table_.cosines[first_lane],
                        &table_.sines[first_lane],
                        &table_.attenuations[shape.region * width],
                        field.power};
  const int used = field.directions.count * field.waves;

  std::array<double, 4 * Blocking::widest>
      values;  // NOLINT(cppcoreguidelines-pro-type-member-init)
  find_tracks(lanes, values.data());
  for (int wave = 0; wave < field.waves; ++wave) {
    double track = 0;
    Vec2 moment;
    for (int lane = wave; lane < used; lane += field.waves) {
      track += values[lane];
      moment += values[lane] * Vec2{lanes.cosines[lane], lanes.sines[lane]};
    }
    tally.add_track(field.facet, wave, track, moment);
  }

  for (const std::int32_t probe : probes.in(field.facet)) {
    find_fluxes(lanes, probes[probe].position - first_corners_[local], values.data());
    for (int wave = 0; wave < field.waves; ++wave) {
      double flux = 0;
      for (int lane = wave; lane < used; lane += field.waves) flux += values[lane];
      tally.probe(probe, wave) += flux / propagation_->wave_in(field.facet, wave).group_speed;
    }
  }

  if (!general_.is_metered(field.facet)) return;
  find_outflows(lanes, values.data());
  general_.read_meters(field, values.data(), width, tally);
}

}  // namespace rayflow
