#include "solver/sweep/task_queue.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

namespace rayflow {
namespace {

/// The weight of a link's inflow when that is not yet known. Low weights make a sweep start at the
/// cuts, from where it advances as one front and lags a ray once for each cut. A sweep that starts
/// in mid-panel advances in streaks, lags a ray at each one's border, and needs three times the
/// iterations.
float urgency(Cut cut) {
  switch (cut) {
    case Cut::reflection:
      return 0;
    case Cut::junction:
    case Cut::rank_border:
      return 0.15F;
    case Cut::quarter:
      return 0.2F;

    default:
      return 1;
  }
}

}  // namespace

TaskQueue::TaskQueue(const Links& links, std::int32_t strips)
    : needs_(links.starts.size() - 1), starts_(strips + 1), readers_(links.links.size()) {
  for (const Link& link : links.links) ++starts_[link.strip];
  std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
  for (auto task = std::int32_t(needs_.size()); task-- > 0;) {
    float total = 1e-30F;
    for (const Link& link : links.into(task)) total += link.flux;
    Need& need = needs_[task];
    for (const Link& link : links.into(task)) {
      const float share = urgency(link.cut) * link.flux / total;
      readers_[--starts_[link.strip]] = {task, share};
      need.lacking += share;
      ++need.links;
    }
    push(task, level_of(need));
  }
}

int TaskQueue::level_of(const Need& need) {
  return need.links == 0 ? 0 : std::clamp(int(need.lacking * levels) + 1, 1, levels - 1);
}

void TaskQueue::push(std::int32_t task, int level) {
  needs_[task].level = std::uint8_t(level);
  stacks_[level].push_back(task);
  occupied_ |= std::uint64_t{1} << unsigned(level);
}

std::int32_t TaskQueue::pop() {
  while (true) {
    auto& stack = stacks_[std::countr_zero(occupied_)];
    const std::int32_t task = stack.back();
    stack.pop_back();
    if (stack.empty()) occupied_ &= occupied_ - 1;
    if (std::exchange(needs_[task].level, taken) != taken) return task;
  }
}

void TaskQueue::release(std::int32_t strip, std::int32_t wavefront) {
  for (std::size_t i = starts_[strip]; i < starts_[strip + 1]; ++i) {
    const auto [task, share] = readers_[i];
    Need& need = needs_[task];
    if (need.level == taken) continue;
    need.lacking -= share;
    --need.links;
    need.wavefront = std::max(need.wavefront, wavefront);
    if (level_of(need) < need.level) push(task, level_of(need));
  }
}

}  // namespace rayflow
