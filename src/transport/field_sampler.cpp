#include "transport/field_sampler.hpp"

#include <algorithm>
#include <limits>
#include <numeric>

namespace rayflow {
namespace {

template <int Waves>
std::array<double, Waves> attenuations_in(const Propagation& propagation, std::int32_t facet) {
  std::array<double, Waves> mu{};
  for (int wave = 0; wave < Waves; ++wave) mu[wave] = propagation.wave_in(facet, wave).attenuation;
  return mu;
}

/// Adds up the tracks of one facet.
template <int Waves>
struct Tracks {
  std::array<double, Waves> sums{};
  Vec2 moment;

  void add(int wave, double track, Vec2 direction) {
    sums[wave] += track;
    moment += track * direction;
  }
  void put_in(Tally& tally, std::int32_t facet) const {
    for (int wave = 0; wave < Waves; ++wave) {
      tally.add_track(facet, wave, sums[wave], wave == 0 ? moment : Vec2{});
    }
  }
};

}  // namespace

FieldSampler::FieldSampler(const PhaseSpace& space, const Propagation& propagation,
                           std::span<const std::int32_t> facets)
    : space_(&space),
      propagation_(&propagation),
      transit_(space),
      metered_(space.surface().facets.size()) {
  std::vector<bool> sampled(metered_.size());
  for (const std::int32_t facet : facets) sampled[facet] = true;
  std::vector<Transfer> transfers;
  for (std::int32_t edge = 0; edge < space.surface().edge_count(); ++edge) {
    add_meters(edge, sampled, transfers);
  }
  std::ranges::stable_sort(meters_, {}, &Meter::from);
}

void FieldSampler::add_meters(std::int32_t edge, const std::vector<bool>& sampled,
                              std::vector<Transfer>& transfers) {
  const Surface& surface = space_->surface();
  const auto sides = surface.sides_on(edge);
  const auto is_sampled = [&](std::int32_t side) { return sampled[surface.sides[side].facet]; };
  if (std::ranges::none_of(sides, is_sampled) || !Tally::is_metered(*propagation_, edge)) return;

  // Each side has a meter to each other side, and in the place of the one to itself, for losses.
  const int waves = space_->wave_count();
  const auto size = std::size_t(waves) * space_->directions().count();
  std::vector<Meter> all;
  for (const std::int32_t from : sides) {
    for (const std::int32_t to : sides) {
      all.push_back(
          {from, to == from ? Meter::lost : to, std::vector(size, to == from ? 1.0 : 0.0)});
    }
  }
  const auto meter = [&](std::int32_t from, std::int32_t to) -> std::vector<double>& {
    const auto arm = [&](std::int32_t side) {
      return std::ranges::find(sides, side) - sides.begin();
    };
    return all[arm(from) * sides.size() + arm(to)].shares;
  };
  propagation_->discretise(*space_, edge, transfers);
  for (const Transfer& transfer : transfers) {
    auto& passed = meter(transfer.from_side, transfer.to_side);
    auto& lost = meter(transfer.from_side, transfer.from_side);
    transfer.for_each_entry([&](int direction, int wave, int, int) {
      lost[direction * waves + wave] -= transfer.weight;
      if (&passed != &lost) passed[direction * waves + wave] += transfer.weight;
    });
  }
  for (Meter& each : all) {
    if (!is_sampled(each.from)) continue;
    metered_[surface.sides[each.from].facet] = true;
    meters_.push_back(std::move(each));
  }
}

void FieldSampler::add(const FacetField& field, const Probes& probes, Tally& tally) {
  const bool one = field.waves == 1;
  one ? add_tubes<1>(field, tally) : add_tubes<max_waves>(field, tally);
  one ? add_probes<1>(field, probes, tally) : add_probes<max_waves>(field, probes, tally);
}

template <int Waves>
void FieldSampler::add_tubes(const FacetField& field, Tally& tally) {
  const Facet& facet = space_->surface().facets[field.facet];
  const auto mu = attenuations_in<Waves>(*propagation_, field.facet);
  const bool metered = metered_[field.facet];
  const int lanes = field.directions.count * Waves;
  if (metered) outflows_.assign(std::size_t(facet.side_count) * lanes, 0);
  Tracks<Waves> tracks;
  for (int i = 0; i < field.directions.count; ++i) {
    const Vec2 direction = space_->directions().vector(field.directions.first + i);
    for (const RayTube& tube : transit_.tubes(field.facet, direction)) {
      for (int wave = 0; wave < Waves; ++wave) {
        const double power = field.at(tube.entry, i)[wave] * tube.share;
        tracks.add(wave, power * tube.damped_length(mu[wave]), direction);
        if (!metered) continue;
        const int side = space_->side_of(field.facet, tube.exit) - facet.first_side;
        outflows_[side * lanes + i * Waves + wave] += power * tube.survival(mu[wave]);
      }
    }
  }
  tracks.put_in(tally, field.facet);
  if (metered) read_meters(field, outflows_.data(), lanes, tally);
}

void FieldSampler::read_meters(const FacetField& field, const double* outflows, int stride,
                               Tally& tally) const {
  const Facet& facet = space_->surface().facets[field.facet];
  const int lanes = field.directions.count * field.waves;
  for (auto meter = std::ranges::lower_bound(meters_, facet.first_side, {}, &Meter::from);
       meter != meters_.end() && meter->from < facet.end_side(); ++meter) {
    const double* outflow = outflows + (meter->from - facet.first_side) * stride;
    const double power = std::inner_product(
        outflow, outflow + lanes, &meter->shares[field.directions.first * field.waves], 0.0);
    if (meter->to == Meter::lost) {
      tally.add_edge_loss(meter->from, power);
    } else {
      tally.add_flow(meter->from, meter->to, power);
    }
  }
}

double FieldSampler::View::margin(Vec2 direction) const {
  const double sine = cross(tangent, direction);
  const double across = along * sine - height * dot(tangent, direction);
  return sine > least_probed_sine ? std::min(across, length * sine - across)
                                  : -std::numeric_limits<double>::max();
}

/// Follows each direction back from the probe to the element through which it came.
template <int Waves>
void FieldSampler::add_probes(const FacetField& field, const Probes& probes, Tally& tally) {
  const Facet& facet = space_->surface().facets[field.facet];
  const auto mu = attenuations_in<Waves>(*propagation_, field.facet);
  views_.clear();
  for (std::int32_t index = facet.first_side; index < facet.end_side(); ++index) {
    const Vec2 span = space_->surface().sides[index].span();
    const double length = norm(span);
    views_.push_back({span / length, 0, 0, length, space_->elements_on(index) / length,
                      space_->first_element(index), space_->elements_on(index)});
  }
  for (const std::int32_t probe : probes.in(field.facet)) {
    for (int i = 0; i < facet.side_count; ++i) {
      const Vec2 arm = probes[probe].position - space_->surface().sides[facet.first_side + i].start;
      views_[i].height = std::max(cross(views_[i].tangent, arm), 0.0);
      views_[i].along = dot(views_[i].tangent, arm);
    }
    std::array<double, Waves> sums{};
    const View* entry = views_.data();
    for (int i = 0; i < field.directions.count; ++i) {
      const Vec2 direction = space_->directions().vector(field.directions.first + i);
      if (entry->margin(direction) <= 0) {
        entry = &*std::ranges::max_element(
            views_, {}, [&](const View& view) { return view.margin(direction); });
      }
      const double secant = 1 / cross(entry->tangent, direction);
      const double depth = entry->height * secant;
      const double foot = entry->along - depth * dot(entry->tangent, direction);
      const int element =
          std::clamp(int(foot * entry->elements_per_length), 0, entry->elements - 1);
      const double* powers = field.at(entry->first_element + element, i);
      const double per_width = entry->elements_per_length * std::min(secant, 1 / grazing_sine);
      for (int wave = 0; wave < Waves; ++wave) {
        sums[wave] += powers[wave] * decay<0>(mu[wave] * depth) * per_width;
      }
    }
    for (int wave = 0; wave < Waves; ++wave) {
      tally.probe(probe, wave) += sums[wave] / propagation_->wave_in(field.facet, wave).group_speed;
    }
  }
}

}  // namespace rayflow
