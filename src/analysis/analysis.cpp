#include "analysis/analysis.hpp"

#include <algorithm>

#include "analysis/field_sums.hpp"
#include "analysis/fields.hpp"
#include "analysis/load_cases.hpp"
#include "analysis/reference_methods.hpp"
#include "analysis/resolution.hpp"
#include "analysis/trapped_rays.hpp"
#include "case/spectra.hpp"

namespace rayflow {
namespace {

/// A domain holds one absorption for each edge, so one that varies needs a domain at each
/// frequency.
std::unique_ptr<Domain> domain_at(const PlacedCase& placed, double frequency) {
  const auto is_constant = [](const BoundaryEntry& entry) { return entry.spectrum.empty(); };
  if (std::ranges::all_of(placed.input.boundaries, is_constant)) return nullptr;
  return std::make_unique<Domain>(with_absorption_at(placed.input, frequency), placed.domain.model);
}

}  // namespace

PlacedCase::PlacedCase(const CaseData& case_data, const Domain& case_domain, DisplayMesh triangles)
    : input(case_data),
      domain(case_domain),
      loads(domain, input.sources),
      receivers(domain, input.receivers, loads),
      panels(domain),
      display(std::move(triangles)),
      probes(probes_of(domain, receivers, display)) {
  if (input.sensitivity) target.emplace(*input.sensitivity, domain, loads, receivers);
}

Analysis::AtFrequency::AtFrequency(const PlacedCase& placed, const SubBand& sub_band)
    : part(sub_band),
      own_domain(domain_at(placed, part.frequency)),
      domain(own_domain ? *own_domain : placed.domain),
      propagation(domain.propagation(part.frequency)),
      emission(placed.loads.emission(propagation, part)) {}

Analysis::Analysis(const Communicator& comm, const PlacedCase& placed)
    : comm_(&comm), placed_(&placed) {
  const Stopwatch stopwatch(timing_.partition);
  partition_ = partition_facets(comm, placed.domain.structure, placed.loads.reached,
                                placed.input.analysis.element_size);
}

std::vector<SubBand> Analysis::parts_of(double frequency) const {
  const CaseData& input = placed_->input;
  std::vector<SubBand> parts =
      sub_bands(frequency, input.analysis.bandwidth, input.analysis.frequencies_per_band);
  std::erase_if(parts, [&](const SubBand& part) {
    return std::ranges::all_of(input.sources, [&](const SourceEntry& source) {
      return square(strength_in(source, part)) == 0;
    });
  });
  if (parts.empty()) {
    refuse(
        input.sources.front().place,
        "every source is silent at {:g} Hz; give one a strength there, or leave that frequency out",
        frequency);
  }
  return parts;
}

Problem Analysis::problem_at(const SubBand& part, const Progress& progress) {
  if (!latest_ || latest_->part != part) {
    latest_.reset();
    latest_ = std::make_unique<AtFrequency>(*placed_, part);
  }
  return {*comm_,
          placed_->input,
          latest_->domain,
          latest_->propagation,
          latest_->emission.emitters,
          placed_->loads.reached,
          placed_->probes,
          {},
          progress,
          timing_};
}

Estimate Analysis::estimate(double frequency, bool with_tracing) {
  const Stopwatch stopwatch(timing_.assemble);
  const Progress none;
  const SubBand part = parts_of(frequency).front();
  Problem problem = problem_at(part, none);
  check_reference_method(problem);
  if (placed_->target) Sensitivity::check(problem);
  problem.resolution =
      with_tracing ? resolution_of(problem, part.frequency) : choose_discretisation(problem);
  Estimate estimate = estimate_solve(problem, partition_);
  estimate.has_tracing = with_tracing;
  if (placed_->target) estimate.bytes_per_rank += Sensitivity::bytes_for(problem);
  return estimate;
}

const Resolution& Analysis::resolution_of(const Problem& problem, double frequency) {
  if (!resolutions_.contains(frequency)) resolutions_[frequency] = choose_resolution(problem);
  return resolutions_[frequency];
}

void Analysis::solve(const SubBand& part, const Progress& progress, Fields& sum,
                     Fields* finer_sum) {
  std::optional<Stopwatch> stopwatch(std::in_place, timing_.assemble);
  Problem problem = problem_at(part, progress);
  problem.resolution = resolution_of(problem, part.frequency);
  const LoadCases loads(problem, latest_->emission);
  std::optional<LoadCases> finer;
  if (finer_sum != nullptr) estimate_solve(finer.emplace(loads.finer()).whole, partition_);
  const std::optional<std::string> trapped = warn_of_trapped_rays(problem);
  stopwatch.reset();

  const std::size_t receivers = placed_->receivers.locations.size();
  Fields fields;
  try {
    fields = loads.solve(partition_, receivers, placed_->target ? &*placed_->target : nullptr);
    if (finer) add_fields(*finer_sum, finer->solve(partition_, receivers, nullptr));
  } catch (const NotConverged&) {
    if (trapped) throw NotConverged("no steady field was found: " + *trapped);
    throw;
  }
  fields.frequency = part.frequency;
  add_warnings(problem, fields);
  if (auto few = warn_of_few_directions(problem)) fields.warnings.push_back(std::move(*few));
  if (trapped) fields.warnings.push_back(*trapped);
  for (double& value : fields.source_sensitivity) value *= part.share;
  add_fields(sum, fields);
}

Fields Analysis::solve(double frequency, bool check, const Progress& progress) {
  Fields fields{.frequency = frequency};
  Fields finer;
  double solved = 0;  // the share of the band
  for (const SubBand& part : parts_of(frequency)) {
    solve(part, progress, fields, check ? &finer : nullptr);
    solved += part.share;
  }
  for (double& value : fields.source_sensitivity) value /= solved;
  if (placed_->target) Sensitivity::make_relative(*placed_->target, fields);
  if (check) estimate_errors(placed_->domain, placed_->display, finer, fields);
  set_levels(placed_->domain.model.fluid, fields);
  if (placed_->input.analysis.method == Method::legendre) warn_of_negative_densities(fields);
  const std::unique_ptr<Domain> own = domain_at(*placed_, frequency);
  auto [modes, overlap] =
      own ? Panels(*own).modes_at(frequency) : placed_->panels.modes_at(frequency);
  fields.panel_modes = std::move(modes);
  fields.panel_overlap = std::move(overlap);
  return fields;
}

}  // namespace rayflow
