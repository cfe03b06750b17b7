// The tasks still to be ordered, by how much of their inflow they lack.
#pragma once

#include <array>
#include <bit>
#include <cstdint>
#include <vector>

#include "solver/sweep/links.hpp"

namespace rayflow {

class TaskQueue {
 public:
  /// `strips` counts the ghosts too.
  TaskQueue(const Links& links, std::int32_t strips);

  /// Removes the task that lacks the smallest share. Among equals it is the one fed last, which
  /// keeps the sweep in one place. The queue must not be empty.
  std::int32_t pop();

  /// Records that a strip's outflow is known to the tasks from some wavefront on.
  void release(std::int32_t strip, std::int32_t wavefront);

  /// The first wavefront that knows all that has been released to a task.
  [[nodiscard]] std::int32_t earliest_wavefront(std::int32_t task) const {
    return needs_[task].wavefront;
  }

 private:
  static constexpr int levels = 64;
  static constexpr std::uint8_t taken = levels;

  struct Need {
    float lacking = 0;  ///< share of the inflow
    std::int32_t links = 0;
    std::int32_t wavefront = 0;
    std::uint8_t level = levels - 1;
  };
  struct Reader {
    std::int32_t task;
    float share;
  };

  static int level_of(const Need& need);
  void push(std::int32_t task, int level);

  std::vector<Need> needs_;
  std::vector<std::size_t> starts_;  ///< per strip, into readers_
  std::vector<Reader> readers_;
  /// A task that has moved down leaves a stale entry behind. Level 0 lacks nothing.
  std::array<std::vector<std::int32_t>, levels> stacks_;
  std::uint64_t occupied_ = 0;  ///< a bit per stack
};

}  // namespace rayflow
