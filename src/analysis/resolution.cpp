#include "analysis/resolution.hpp"

#include <algorithm>

#include "analysis/mixing.hpp"
#include "analysis/scales.hpp"
#include "rays/pencils.hpp"

namespace rayflow {
namespace {

// Fitted to closed, holed, flat and slender shells at loss factors from 0.001 to 0.05.
constexpr int mesh_directions = 128;
/// Whatever converts waves also mixes their directions. Ten times three lanes fill a block.
constexpr int converting_directions = 80;
constexpr double usual_accuracy = 0.1;  ///< dB, for which those suffice
/// With more facets than this, so many directions would take minutes and gigabytes.
constexpr std::int32_t large_model = 100'000;
constexpr int large_model_directions = 40;
/// The operator smears this share of the rays' pattern: the more, the longer that has lasted.
constexpr double least_smeared = 0.2, most_smeared = 0.8, smearing_per_size = 0.035;
constexpr double smearing_goal = 0.006;
constexpr double longest_path = 200;          ///< in roots of the area
constexpr double longest_mixed_path = 8;      ///< the same, where junctions or ridges mix the rays
constexpr double crossings_per_facet = 1800;  ///< for 0.6 % of noise if all the power were traced
constexpr double lit_area = 8;                ///< where the energy lies, in squared decay lengths
constexpr double fewest_rays =
    10'000;  ///< however long, rays in a regular shape keep to their bands
constexpr double cheap_crossings = 3e6;  ///< so few take no time worth saving

/// On a large mesh, tracing costs no more than assembly. Rays then give out nearer their source,
/// where the operator takes over.
constexpr double most_crossings_per_facet = 250, affordable_crossings = 6e7;

// Rooms have few facets to cross, and exact point values all along the traced path.
constexpr int polygon_directions = 1024;
constexpr double polygon_rays = 200'000;
constexpr double polygon_depth = 14;  ///< decay lengths
constexpr double polygon_crossings = 40;
constexpr std::int64_t cheap_pencils = 100'000;

/// Elements of all walls together. More would take long and gain little.
constexpr double most_wall_elements = 600;

/// The error allowed in tracing, over that of the constants above, which give about 0.04 dB.
double leeway(const AnalysisEntry& analysis) {
  return analysis.directions ? 1 : 2.5 * analysis.accuracy / usual_accuracy;
}

bool converts_waves(const Problem& problem) {
  return problem.propagation.wave_count() > 1;
}

/// The error falls about as the square of their number.
int accurate_directions(const Problem& problem) {
  const int usual = problem.domain.has_whole_panels() ? polygon_directions
                    : converts_waves(problem)         ? converting_directions
                                                      : mesh_directions;
  const double finer = std::sqrt(usual_accuracy / problem.input.analysis.accuracy);
  return 8 * std::max(2, int(std::lround(usual * finer / 8)));
}

/// Whether junctions or ridges mix the rays. A case that sets its directions gets no such
/// allowance.
bool is_mixed(const Problem& problem) {
  return !problem.input.analysis.directions && converts_waves(problem);
}

bool economises(const Problem& problem) {
  return converts_waves(problem) && problem.propagation.surface().facet_count() > large_model &&
         problem.input.analysis.accuracy >= usual_accuracy;
}

int automatic_directions(const Problem& problem) {
  const int accurate = accurate_directions(problem);
  return economises(problem) ? std::min(accurate, large_model_directions) : accurate;
}

bool has_sharp_source(const Problem& problem) {
  return std::ranges::any_of(problem.emitters,
                             [](const Emitter& each) { return each.source.is_sharp(); });
}

/// Whether tracing would gain anything: elements do not smear a source that fills phase space
/// smoothly, nor a beam along one of the directions that the case itself chose.
bool needs_tracing(const Problem& problem, const Resolution& resolution) {
  const AnalysisEntry& analysis = problem.input.analysis;
  return std::ranges::any_of(problem.emitters, [&](const Emitter& emitter) {
    const Source& source = emitter.source;
    if (!source.is_sharp()) return false;
    if (source.wedges() != nullptr || !analysis.directions) return true;
    const Directions directions = make_directions(analysis, resolution);
    return std::ranges::any_of(*source.stretches(), [&](const Stretch& stretch) {
      const auto portions = directions.bracket(stretch.angle.value_or(0), {0, directions.count()});
      return std::abs(std::sin(directions.angle(portions[0].direction) -
                               stretch.angle.value_or(0))) > 1e-6;
    });
  });
}

/// Enough rays to keep the noise of the cells' energies within its part of the error.
std::int64_t automatic_rays(const Scales& scales, double path, const Problem& problem) {
  const AnalysisEntry& analysis = problem.input.analysis;
  const double mean_path = mean_handover * path;
  const double traced = -std::expm1(-scales.attenuation * mean_path);
  const double lit = std::min(1.0, lit_area / (square(scales.attenuation) * scales.area));
  const double rays =
      crossings_per_facet * traced * lit * scales.facets * scales.chord * scales.attenuation;
  // Junctions and ridges make each crossing several times dearer.
  const double cheap = is_mixed(problem) ? 0 : cheap_crossings * scales.chord / mean_path;
  const double affordable =
      std::max(affordable_crossings, most_crossings_per_facet * scales.facets) * scales.chord /
      mean_path;
  const double needed = std::max({analysis.directions ? rays : std::min(rays, affordable),
                                  std::min(cheap, polygon_rays), fewest_rays});
  // A scarcity of rays costs more than its noise: they are handed over sooner, and their pattern is
  // smeared.
  const double saving = std::pow(leeway(analysis), economises(problem) ? 2 : 1);
  return 1000 * std::llround(std::clamp(needed / saving, 2e3, 1e8) / 1000);
}

/// To two digits, as a person would write it.
double rounded(double length) {
  const double scale = std::pow(10, 1 - std::floor(std::log10(length)));
  return std::round(length * scale) / scale;
}

/// Behind a door or a corner, a point may be lit only by rays that have come very far. Few pencils
/// get there, so the path is made longer for as long as that is cheap.
double path_in_rooms(const Problem& problem, const Scales& scales) {
  const double least =
      std::min(polygon_depth / scales.attenuation, polygon_crossings * scales.chord);
  for (const double stretch : {4.0, 2.5, 1.6}) {
    std::int64_t left = problem.input.analysis.directions ? -1 : cheap_pencils;
    for (const Emitter& emitter : problem.emitters) {
      if (left >= 0 && emitter.source.is_sharp())
        left -= count_pencils(problem.propagation, emitter.source, stretch * least, left);
    }
    if (left >= 0) return rounded(stretch * least);
  }
  return rounded(least);
}

double automatic_path(const Problem& problem, const Scales& scales) {
  if (problem.domain.has_whole_panels()) return path_in_rooms(problem, scales);
  const double size = std::sqrt(scales.area);
  Mixing mixing(problem, size);
  // The error is what the operator smears of the pattern in the power that reaches it.
  double path = std::min(2 * size, 1 / scales.attenuation);
  for (; path < (is_mixed(problem) ? longest_mixed_path : longest_path) * size; path *= 1.1) {
    const double pattern = std::min(mixing.unevenness(problem.comm, mean_handover * path), 1.0);
    const double smeared = std::clamp(smearing_per_size * path / size, least_smeared, most_smeared);
    if (smeared * pattern * std::exp(-scales.attenuation * mean_handover * path) <
        smearing_goal * leeway(problem.input.analysis))
      break;
  }
  return rounded(path);
}

}  // namespace

Resolution choose_discretisation(const Problem& problem) {
  const AnalysisEntry& analysis = problem.input.analysis;
  const bool rooms = problem.domain.has_whole_panels();
  Resolution resolution{.direction_offset = analysis.direction_offset,
                        .element_size = analysis.element_size,
                        .seed = std::uint64_t(analysis.seed)};
  if (analysis.method == Method::rays)
    resolution.rays = analysis.rays.value_or(rooms ? 1'000'000 : 100'000);
  if (analysis.method != Method::delta) return resolution;

  resolution.directions = analysis.directions.value_or(automatic_directions(problem));
  if (problem.input.solver.automatic_tolerance)
    resolution.iteration_error = (rooms ? 0.01 : 0.25) * (std::pow(10, analysis.accuracy / 10) - 1);
  // Walls and rows of cells are often square to the axes. Power in a direction along one would
  // keep to its row, and fade very slowly.
  if (!analysis.directions && analysis.direction_offset == 0) resolution.direction_offset = 0.5;
  if (!analysis.directions && rooms) {
    const Scales scales(problem);
    if (!resolution.element_size) {
      resolution.element_size =
          rounded(std::max(scales.chord / 16, scales.perimeter / most_wall_elements));
    }
  }
  return resolution;
}

Resolution choose_resolution(const Problem& problem) {
  const AnalysisEntry& analysis = problem.input.analysis;
  Resolution resolution = choose_discretisation(problem);
  if (analysis.method != Method::delta || !has_sharp_source(problem)) return resolution;
  const Scales scales(problem);
  if (analysis.traced_path) {
    resolution.traced_path = *analysis.traced_path;
  } else if (needs_tracing(problem, resolution)) {
    resolution.traced_path = automatic_path(problem, scales);
  }
  if (resolution.traced_path > 0) {
    resolution.rays = analysis.rays.value_or(
        problem.domain.has_whole_panels()
            ? 1000 * std::llround(std::ceil(polygon_rays / 1000 / square(leeway(analysis))))
            : automatic_rays(scales, resolution.traced_path, problem));
  }
  return resolution;
}

std::optional<std::string> warn_of_few_directions(const Problem& problem) {
  const AnalysisEntry& analysis = problem.input.analysis;
  if (analysis.method != Method::delta || analysis.directions ||
      problem.resolution.directions >= accurate_directions(problem)) {
    return std::nullopt;
  }
  return fmt::format(
      "a model of over {} cells gets {} directions in place of {}, which halves the time and "
      "memory, so its quiet regions may be three times analysis.accuracy off; set that below {:g} "
      "dB to have them all",
      large_model, problem.resolution.directions, accurate_directions(problem), usual_accuracy);
}

Resolution finer_resolution(const Problem& problem) {
  const AnalysisEntry& analysis = problem.input.analysis;
  const Resolution& own = problem.resolution;
  Resolution finer = own;
  finer.seed += 1;
  finer.rays *= problem.domain.has_whole_panels() && analysis.method == Method::delta ? 2 : 4;
  if (analysis.method != Method::delta) return finer;
  // Other pencils, so that a fault in one would not be the same in both solutions.
  finer.first_pencils = 7;
  if (finer.iteration_error) *finer.iteration_error /= 8;
  const bool rooms = problem.domain.has_whole_panels();
  const Scales scales(problem);
  // On a mesh, the elements soon limit the accuracy more than the directions do.
  if (analysis.direction_angles.empty() && (rooms || own.directions < mesh_directions))
    finer.directions *= 2;
  finer.element_size = own.element_size.value_or(rooms ? scales.chord / 16 : 2 * scales.chord) / 2;
  if (has_sharp_source(problem)) {
    finer.traced_path =
        (rooms ? 1.5 : 2) * std::max(own.traced_path, automatic_path(problem, scales));
    if (!rooms || finer.rays == 0)
      finer.rays = std::max(finer.rays, automatic_rays(scales, finer.traced_path, problem));
  }
  return finer;
}

Directions make_directions(const AnalysisEntry& analysis, const Resolution& resolution) {
  const Projection projection =
      analysis.nearest_projection ? Projection::nearest : Projection::linear;
  std::vector<double> angles = analysis.direction_angles;
  for (double& angle : angles) angle = radians(angle);
  Directions directions =
      angles.empty() ? Directions(resolution.directions, resolution.direction_offset, projection)
                     : Directions(std::move(angles), projection);
  for (int i = 0; i < directions.count(); ++i) {
    if (directions.angle(i + 1) - directions.angle(i) < pi - 1e-6) continue;
    refuse(
        analysis.place,
        "analysis.directions has none between {:g} and {:g} degrees, so some edges could pass no "
        "power; keep every gap under 180 degrees",
        degrees(directions.angle(i)), degrees(directions.angle(i + 1)));
  }
  return directions;
}

}  // namespace rayflow
