// Choosing how finely to solve. No choice depends on the number of ranks or on other frequencies.
#pragma once

#include <optional>
#include <string>

#include "analysis/problem.hpp"
#include "transport/directions.hpp"

namespace rayflow {

/// The settings that size a solve, which take no time to choose: all but those of tracing. Like the
/// next function, it does not read the problem's own resolution.
Resolution choose_discretisation(const Problem& problem);

/// Collective. Aims at the case's accuracy in the least time.
Resolution choose_resolution(const Problem& problem);

/// Collective. So fine that the difference of its result measures the error of the problem's own.
Resolution finer_resolution(const Problem& problem);

/// Empty unless the model is so large that it was given fewer directions than its accuracy needs.
std::optional<std::string> warn_of_few_directions(const Problem& problem);

/// Refuses a set that leaves half a turn empty.
Directions make_directions(const AnalysisEntry& analysis, const Resolution& resolution);

}  // namespace rayflow
