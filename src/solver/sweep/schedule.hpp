// The order of a sweep, agreed among the ranks.
#pragma once

#include <cstdint>
#include <vector>

#include "solver/sweep/links.hpp"

namespace rayflow {

/// Consecutive entries of Schedule::sent or Schedule::received.
struct Message {
  int rank = 0;
  std::int32_t first = 0;
  std::int32_t count = 0;
};

/// A run of tasks, after which a rank passes on the strips that they made.
struct Stage {
  std::int32_t end = 0;           ///< in Schedule::order
  std::vector<Message> sends;     ///< after the tasks
  std::vector<Message> receives;  ///< awaited after the sends; sent a stage earlier
};

/// Tasks run upwind first. Where the flow closes on itself, the task that lacks the smallest share
/// of its inflow goes first, and what it lacks is lagged: taken from the sweep before. Every rank
/// does an equal part of its work in each stage, so none waits long for another, and power can
/// cross several ranks within one sweep.
struct Schedule {
  std::vector<std::int32_t> order;
  /// Places in the order. The tasks from one to the next are a wavefront: none waits for another,
  /// so the processor can work on several at once. No wavefront spans two stages.
  std::vector<std::int32_t> wavefront_ends;
  std::vector<Stage> stages;
  std::vector<std::int32_t> sent;      ///< strips
  std::vector<std::int32_t> received;  ///< ghost strips
};

/// Collective.
Schedule schedule_sweep(const Subdomain& subdomain, const Links& links);

}  // namespace rayflow
