#include "solver/sweep/schedule.hpp"

#include <algorithm>
#include <map>
#include <numeric>
#include <utility>

#include "parallel/exchange.hpp"
#include "solver/sweep/task_queue.hpp"

namespace rayflow {
namespace {

constexpr int schedule_tag = 1;

/// More stages than this save no sweeps, and shorter ones would only wait for messages.
constexpr double most_stages = 128;
constexpr double fewest_tasks_per_stage = 24;

/// So many tasks in a row are sorted into wavefronts. More would give wider ones, but would spread
/// each over more memory.
constexpr std::size_t tasks_per_window = 4096;

int stage_count(const Subdomain& subdomain) {
  const Communicator& comm = subdomain.comm();
  if (comm.size() == 1) return 1;

  const double tasks = comm.max(double(subdomain.task_count()));
  return int(std::clamp(tasks / fewest_tasks_per_stage, 2.0, most_stages));
}

/// The strips that this rank and one other need of each other.
struct Border {
  int rank = 0;
  std::vector<std::int32_t> ghosts;  ///< as this rank asked for them
  std::vector<std::int32_t> strips;  ///< as the other rank asked for them
  std::vector<std::int32_t> made;    ///< indices into `strips`, in the present stage
  std::vector<std::int32_t> coming;  ///< indices into `ghosts`
};

std::vector<Border> find_borders(const Subdomain& subdomain, const Links& links) {
  const PhaseSpace& space = subdomain.space();
  std::map<int, Border> borders;
  std::vector<std::vector<StripPlace>> wanted(subdomain.comm().size());
  for (std::int32_t i = 0; i < std::ssize(links.ghosts); ++i) {
    const int rank = subdomain.owner(space.facet_of(links.ghosts[i].port));
    wanted[rank].push_back(links.ghosts[i]);
    borders[rank].ghosts.push_back(subdomain.strip_count() + i);
  }
  const auto asked = exchange(subdomain.comm(), std::move(wanted));
  for (int rank = 0; rank < subdomain.comm().size(); ++rank) {
    for (const auto [port, block] : asked[rank]) {
      borders[rank].strips.push_back(subdomain.strip(space.facet_of(port), port, block));
    }
  }
  std::vector<Border> list;
  for (auto& [rank, border] : borders) {
    border.rank = rank;
    list.push_back(std::move(border));
  }
  return list;
}

/// Tells each neighbour what was made for it, and learns what it made.
void swap_news(const Communicator& comm, std::vector<Border>& borders) {
  std::vector<MPI_Request> requests;
  requests.reserve(borders.size());
  for (Border& border : borders) border.coming.reserve(border.ghosts.size());
  comm.check();
  for (const Border& border : borders) {
    MPI_Isend(border.made.data(), int(border.made.size()), MPI_INT32_T, border.rank, schedule_tag,
              comm.get(), &requests.emplace_back());
  }
  for (Border& border : borders) {
    MPI_Status status;
    MPI_Probe(border.rank, schedule_tag, comm.get(), &status);
    int count = 0;
    MPI_Get_count(&status, MPI_INT32_T, &count);
    border.coming.resize(count);
    MPI_Recv(border.coming.data(), count, MPI_INT32_T, border.rank, schedule_tag, comm.get(),
             MPI_STATUS_IGNORE);
  }
  MPI_Waitall(int(requests.size()), requests.data(), MPI_STATUSES_IGNORE);
}

void add_message(int rank, const std::vector<std::int32_t>& picks,
                 const std::vector<std::int32_t>& strips, std::vector<std::int32_t>& all,
                 std::vector<Message>& messages) {
  if (picks.empty()) return;
  messages.push_back({rank, std::int32_t(all.size()), std::int32_t(picks.size())});
  for (const std::int32_t pick : picks) all.push_back(strips[pick]);
}

/// About the time of each task, in units of one gather.
std::vector<std::int32_t> work_of_tasks(const Links& links) {
  constexpr int crossing = 3;
  std::vector<std::int32_t> work(links.starts.size() - 1, crossing);
  for (std::int32_t task = 0; task < std::ssize(work); ++task) {
    for (const Link& link : links.into(task)) work[task] += link.is_mix() ? link.mix.rows() : 1;
  }
  return work;
}

/// Takes tasks from the queue until the window is full or their work has used up `allowance`, and
/// sorts them by wavefront. That lags nothing which the queue's own order would not.
void add_window(const Subdomain& subdomain, const std::vector<std::int32_t>& work,
                std::int64_t& allowance, TaskQueue& queue, std::vector<bool>& made,
                Schedule& schedule) {
  const auto start = std::int32_t(schedule.order.size());
  const auto first_wavefront = std::int32_t(schedule.wavefront_ends.size());
  std::vector<std::pair<std::int32_t, std::int32_t>> taken;  // wavefronts and tasks
  std::vector<std::int32_t> places;                          // counts at first
  while (taken.size() < tasks_per_window && allowance > 0) {
    const std::int32_t index = queue.pop();
    allowance -= work[index];
    const std::int32_t wavefront = std::max(queue.earliest_wavefront(index) - first_wavefront, 0);
    taken.emplace_back(wavefront, index);
    if (wavefront == std::ssize(places)) places.push_back(0);
    ++places[wavefront];
    for (auto [strip, last] = subdomain.strips_of(index); strip < last; ++strip) {
      queue.release(strip, first_wavefront + wavefront + 1);
      made[strip] = true;
    }
  }
  std::exclusive_scan(places.begin(), places.end(), places.begin(), start);
  schedule.order.resize(start + taken.size());
  for (const auto& [wavefront, index] : taken) schedule.order[places[wavefront]++] = index;
  schedule.wavefront_ends.insert(schedule.wavefront_ends.end(), places.begin(), places.end());
}

}  // namespace

Schedule schedule_sweep(const Subdomain& subdomain, const Links& links) {
  std::vector<Border> borders = find_borders(subdomain, links);
  TaskQueue queue(links, subdomain.strip_count() + std::int32_t(links.ghosts.size()));
  std::vector<bool> made(subdomain.strip_count());
  std::vector<std::vector<std::int32_t>> unsent;
  for (const Border& border : borders) {
    unsent.emplace_back(border.strips.size());
    std::iota(unsent.back().begin(), unsent.back().end(), 0);
  }

  Schedule schedule;
  schedule.order.reserve(subdomain.task_count());
  const int stages = stage_count(subdomain);
  const std::vector<std::int32_t> work = work_of_tasks(links);
  const auto all_work = std::accumulate(work.begin(), work.end(), std::int64_t{0});
  std::int64_t allowance = 0;

  std::vector<Message> in_flight;
  for (int index = 0; index < stages; ++index) {
    Stage& stage = schedule.stages.emplace_back();
    allowance += all_work * (index + 1) / stages - all_work * index / stages;
    while (allowance > 0) add_window(subdomain, work, allowance, queue, made, schedule);
    stage.end = std::int32_t(schedule.order.size());

    for (std::size_t i = 0; i < borders.size(); ++i) {
      Border& border = borders[i];
      const auto ready =
          std::stable_partition(unsent[i].begin(), unsent[i].end(),
                                [&](std::int32_t pick) { return !made[border.strips[pick]]; });
      border.made.assign(ready, unsent[i].end());
      unsent[i].erase(ready, unsent[i].end());
      add_message(border.rank, border.made, border.strips, schedule.sent, stage.sends);
    }
    swap_news(subdomain.comm(), borders);
    // A message has the whole of the next stage in which to arrive.
    stage.receives = std::exchange(in_flight, {});
    for (const Border& border : borders) {
      add_message(border.rank, border.coming, border.ghosts, schedule.received,
                  index + 1 < stages ? in_flight : stage.receives);
    }
    for (const Message& message : stage.receives) {
      for (const auto strip : std::span(schedule.received).subspan(message.first, message.count)) {
        queue.release(strip, 0);
      }
    }
  }
  return schedule;
}

}  // namespace rayflow
