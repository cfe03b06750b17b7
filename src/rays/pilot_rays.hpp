// Pilot rays carry no power. They only find out where a source's rays go.
#pragma once

#include <algorithm>
#include <cstdint>
#include <utility>
#include <vector>

#include "rays/traced_zone.hpp"
#include "rays/walk.hpp"

namespace rayflow {

/// Counts the pilot rays that visit each facet, and each panel.
class VisitCounter {
 public:
  /// `panels` is per facet. The arguments must outlive the counter.
  VisitCounter(Walk& walk, const std::vector<std::int32_t>& panels)
      : visits(panels.size()),
        panel_visits(std::ranges::max(panels) + 1),
        walk_(&walk),
        panels_(&panels),
        discarded_(walk.propagation(), 0),
        last_visitor_(visits.size()),
        last_panel_visitor_(panel_visits.size()) {}

  std::vector<double> visits;  ///< per facet
  std::vector<double> panel_visits;

  /// Follows one ray for `path` metres.
  void send(Ray ray, double path, Random random) {
    ++sent_;
    for (int i = 0; ray.travelled < path && ray.power > 0 && i < most_traced_crossings; ++i) {
      if (std::exchange(last_visitor_[ray.spot.facet], sent_) != sent_) ++visits[ray.spot.facet];
      const std::int32_t panel = (*panels_)[ray.spot.facet];
      if (std::exchange(last_panel_visitor_[panel], sent_) != sent_) ++panel_visits[panel];
      walk_->go_on(ray, walk_->traverse(ray, discarded_), random, discarded_);
    }
  }

 private:
  Walk* walk_;
  const std::vector<std::int32_t>* panels_;
  Tally discarded_;
  std::vector<std::int32_t> last_visitor_;  ///< per facet
  std::vector<std::int32_t> last_panel_visitor_;
  std::int32_t sent_ = 0;
};

}  // namespace rayflow
