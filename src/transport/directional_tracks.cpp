#include "transport/directional_tracks.hpp"

#include <algorithm>
#include <bit>
#include <limits>

#include "transport/random.hpp"

namespace rayflow {

std::span<double> DirectionalTracks::values_of(std::int32_t facet) {
  if (facets_[facet].empty()) {
    facets_[facet].resize(bins_->patches_of(facet).size() * bins_->sector_count() *
                          bins_->space.wave_count());
  }
  return facets_[facet];
}

void DirectionalTracks::add_ray(const Ray& ray, double length, double power) {
  const std::int32_t facet = ray.spot.facet;
  const std::span<double> values = values_of(facet);
  const double mu = bins_->propagation.wave_in(facet, ray.wave).attenuation;
  const int sectors = bins_->sector_count();
  const int waves = bins_->space.wave_count();

  // A ray is spread over two sectors' width. With less, the overlap of two narrow beams would
  // depend on where they lie between the sectors' borders.
  const double place = bins_->place_of(angle_of(ray.direction));
  const auto sector = int(place);
  const double past = place - sector;
  const auto deposit = [&](int patch, double track) {
    double* row = &values[std::size_t(patch) * sectors * waves + ray.wave];
    row[(sector - 1) % sectors * waves] += track * (1 - past) / 2;
    row[sector % sectors * waves] += track / 2;
    row[(sector + 1) % sectors * waves] += track * past / 2;
  };
  if (bins_->patches_of(facet).size() == 1)
    return deposit(0, power * length * decay<1>(mu * length));

  // Each step goes to the patch at one of its points, picked by a number that is the ray's own.
  const int steps = 1 + int(length / bins_->patch_size());
  const double step = length / steps;
  const double offset = Random(std::bit_cast<std::uint64_t>(length), 0).uniform();
  const double survival = decay<0>(mu * step);
  double track = power * step * decay<0>(mu * offset * step);
  for (int i = 0; i < steps; ++i, track *= survival) {
    const Vec2 point = ray.spot.position - (length - (i + offset) * step) * ray.direction;
    deposit(bins_->patch_at({facet, point}), track);
  }
}

void DirectionalTracks::add_direction(std::span<double> values, int patch, int direction, int wave,
                                      double track) const {
  const std::size_t first = std::size_t(patch) * bins_->sector_count();
  for (const auto [sector, share] : bins_->sectors_of(direction)) {
    values[(first + sector) * bins_->space.wave_count() + wave] += share * track;
  }
}

DirectionalTracks::Entry DirectionalTracks::entry_of(Spot spot, Vec2 direction) const {
  const Surface& surface = bins_->space.surface();
  const Facet& facet = surface.facets[spot.facet];
  Entry entry{facet.first_side, 0};
  double best = std::numeric_limits<double>::lowest();
  for (std::int32_t index = facet.first_side; index < facet.end_side(); ++index) {
    const Side& side = surface.sides[index];
    const double width = cross(side.span(), direction);
    const double across = cross(spot.position - side.start, direction);
    const double margin = std::min(across, width - across);  // negative outside the side's tube
    if (width <= 0 || margin <= best) continue;
    best = margin;
    entry = {index, std::max(cross(side.span(), spot.position - side.start) / width, 0.0)};
  }
  return entry;
}

void DirectionalTracks::add_field(const FacetField& field, double factor) {
  const std::span<const Patch> patches = bins_->patches_of(field.facet);
  if (patches.size() > 1) {
    for (int patch = 0; patch < std::ssize(patches); ++patch) {
      if (patches[patch].area > 0) add_field_at(field, patch, factor);
    }
    return;
  }
  const std::span<double> values = values_of(field.facet);
  for (int i = 0; i < field.directions.count; ++i) {
    const int direction = field.directions.first + i;
    const auto tubes = transit_.tubes(field.facet, bins_->space.directions().vector(direction));
    for (int wave = 0; wave < field.waves; ++wave) {
      const double mu = bins_->propagation.wave_in(field.facet, wave).attenuation;
      double track = 0;
      for (const RayTube& tube : tubes) {
        track += field.at(tube.entry, i)[wave] * tube.share * tube.damped_length(mu);
      }
      add_direction(values, 0, direction, wave, factor * track);
    }
  }
}

/// Follows each direction back from the patch's centroid to the element through which it came.
void DirectionalTracks::add_field_at(const FacetField& field, int patch, double factor) {
  const PhaseSpace& space = bins_->space;
  const std::span<double> values = values_of(field.facet);
  const auto [area, centroid] = bins_->patches_of(field.facet)[patch];
  for (int i = 0; i < field.directions.count; ++i) {
    const int direction = field.directions.first + i;
    const Vec2 way = space.directions().vector(direction);
    const auto [side, depth] = entry_of({field.facet, centroid}, way);
    const Side& shape = space.surface().sides[side];
    const double breadth = cross(shape.span(), way);
    const int element = space.element_at(side, cross(centroid - shape.start, way) / breadth);
    const double width =
        std::max(breadth, grazing_sine * norm(shape.span())) / space.elements_on(side);
    const double* powers = field.at(space.first_element(side) + element, i);
    for (int wave = 0; wave < field.waves; ++wave) {
      const double mu = bins_->propagation.wave_in(field.facet, wave).attenuation;
      add_direction(values, patch, direction, wave,
                    factor * powers[wave] * decay<0>(mu * depth) * area / width);
    }
  }
}

void DirectionalTracks::add_emission(std::int32_t facet, int wave, double power_per_area) {
  const Directions& directions = bins_->space.directions();
  const std::span<const Patch> patches = bins_->patches_of(facet);
  const std::span<double> values = values_of(facet);
  const double mu = bins_->propagation.wave_in(facet, wave).attenuation;
  for (int direction = 0; direction < directions.count(); ++direction) {
    const Vec2 way = directions.vector(direction);
    const double density = power_per_area * directions.weight(direction) / (2 * pi);
    if (patches.size() == 1) {
      double sum = 0;
      for (const RayTube& tube : transit_.tubes(facet, way))
        sum += tube.width * tube.damped_area(mu);
      add_direction(values, 0, direction, wave, density * sum);
      continue;
    }
    for (int patch = 0; patch < std::ssize(patches); ++patch) {
      if (patches[patch].area == 0) continue;
      const double depth = entry_of({facet, patches[patch].centroid}, way).depth;
      add_direction(values, patch, direction, wave,
                    density * patches[patch].area * depth * decay<1>(mu * depth));
    }
  }
}

void DirectionalTracks::add_even(std::int32_t facet, int wave, double radiance) {
  const std::span<const Patch> patches = bins_->patches_of(facet);
  const std::span<double> values = values_of(facet);
  const int sectors = bins_->sector_count();
  for (std::size_t bin = 0; bin < patches.size() * sectors; ++bin) {
    values[bin * bins_->space.wave_count() + wave] +=
        radiance * patches[bin / sectors].area * 2 * pi / sectors;
  }
}

double DirectionalTracks::overlap(const DirectionalTracks& other, std::int32_t facet,
                                  int wave) const {
  if (facets_[facet].empty() || other.facets_[facet].empty()) return 0;
  const std::span<const Patch> patches = bins_->patches_of(facet);
  const int sectors = bins_->sector_count();
  const int waves = bins_->space.wave_count();
  double total = 0;
  for (std::size_t patch = 0; patch < patches.size(); ++patch) {
    if (patches[patch].area == 0) continue;
    const double* own = &facets_[facet][patch * sectors * waves + wave];
    const double* theirs = &other.facets_[facet][patch * sectors * waves + wave];
    double sum = 0;
    for (int sector = 0; sector < sectors; ++sector) {
      sum += own[sector * waves] * theirs[(sector + sectors / 2) % sectors * waves];
    }
    total += sum / patches[patch].area;
  }
  return total * sectors / (2 * pi);
}

}  // namespace rayflow
