#include "solver/sweep/links.hpp"

#include <algorithm>
#include <array>
#include <numeric>
#include <unordered_map>
#include <utility>

namespace rayflow {
namespace {

/// An edge with no more transfers than this gives each a link of its own, however short.
constexpr std::size_t few_transfers = 24;

/// The mixes into one group are listed in so many classes by their source, to be found sooner.
constexpr int source_classes = 8;

/// Cuts the model across its two longest axes, which gives a closed shell lines to start from
/// where no rank border does.
std::vector<std::uint8_t> quarter(const Surface& surface) {
  std::array axes{&Vec3::x, &Vec3::y, &Vec3::z};
  const auto range = [&](auto axis) {
    const auto [low, high] = std::ranges::minmax(
        surface.facets, {}, [&](const Facet& facet) { return facet.centroid.*axis; });
    return std::pair(low.centroid.*axis, high.centroid.*axis);
  };
  std::ranges::sort(axes, {}, [&](auto axis) { return range(axis).first - range(axis).second; });
  std::vector<std::uint8_t> quarters(surface.facets.size());
  for (const auto axis : std::span(axes).first(2)) {
    const auto [low, high] = range(axis);
    for (std::size_t i = 0; i < quarters.size(); ++i) {
      quarters[i] = 2 * quarters[i] + (surface.facets[i].centroid.*axis > (low + high) / 2 ? 1 : 0);
    }
  }
  return quarters;
}

class Linker {
 public:
  Linker(const Subdomain& subdomain, const Propagation& propagation, Links& links)
      : subdomain_(subdomain),
        space_(subdomain.space()),
        surface_(space_.surface()),
        blocking_(subdomain.blocking()),
        propagation_(propagation),
        links_(links) {
    for (int direction = 0; direction < space_.directions().count(); ++direction) {
      first_lanes_.push_back(blocking_.block_of(direction) * blocking_.width +
                             blocking_.lane_of(direction, 0));
    }
    // Room for most models. What is not used is never touched, and so costs nothing.
    unsorted_.reserve(std::size_t(subdomain.strip_count()) * 3);
    tasks_.reserve(unsorted_.capacity());
    links_.mixes.reserve(unsorted_.capacity() * 3);
  }

  void add_edge(std::int32_t edge) {
    const auto sides = surface_.sides_on(edge);
    const auto is_mine = [&](std::int32_t side) {
      return subdomain_.owns(surface_.sides[side].facet);
    };
    if (std::ranges::none_of(sides, is_mine)) return;
    separates_ = propagation_.coupling(edge).separates(edge);
    propagation_.discretise(space_, edge, transfers_);
    const bool all_mine = std::ranges::all_of(sides, is_mine);
    const auto arm_of = [&](std::int32_t side) {
      return sides.size() == 2 ? int(side != sides[0])
                               : int(std::ranges::find(sides, side) - sides.begin());
    };
    for (const Transfer& transfer : transfers_) {
      if (!all_mine && !is_mine(transfer.to_side)) continue;
      if (transfer.waves == blocking_.waves && (transfer.step > 0 || transfer.waves == 1) &&
          (transfer.count > 1 || transfers_.size() <= few_transfers)) {
        add_run(transfer);
      } else {
        if (pending_count_ == 0) begin_mixes(sides);
        add_to_mixes(transfer, arm_of(transfer.from_side), arm_of(transfer.to_side));
      }
    }
    for (Pending& pending : std::span(pending_).first(pending_count_)) add_mix(pending);
    pending_count_ = 0;
  }

  void sort_by_task() {
    links_.starts.assign(subdomain_.task_count() + 1, 0);
    for (const std::int32_t task : tasks_) ++links_.starts[task];
    std::partial_sum(links_.starts.begin(), links_.starts.end(), links_.starts.begin());
    links_.links.resize(unsorted_.size());
    for (std::size_t i = unsorted_.size(); i-- > 0;) {
      links_.links[--links_.starts[tasks_[i]]] = unsorted_[i];
    }
  }

 private:
  /// The entries of the present edge from one group of lanes to another. Groups are counted
  /// through all the blocks.
  struct Pending {
    std::int32_t from_side, to_side;
    int from_group, to_group;
    int target;    ///< its place in last_pending_
    int previous;  ///< the one before it in the same place, or -1
    float flux;
    std::vector<MixTable::Entry> entries;
  };

  [[nodiscard]] float breadth(std::int32_t side, int direction) const {
    return float(cross(surface_.sides[side].span(), space_.directions().vector(direction)));
  }

  void add_run(Transfer run) {
    const int waves = blocking_.waves;
    while (run.count > 0) {
      const int from = run.from % blocking_.directions;
      const int to = run.to % blocking_.directions;
      const int count = std::min({run.count, blocking_.directions - to,
                                  run.step > 0 ? blocking_.directions - from : from + 1});
      Link link{};
      link.weight = run.weight;
      link.cut = cut_of(run.from_side, run.to_side, run.step);
      link.flux = float(run.weight * count * waves) * breadth(run.to_side, run.to + count / 2);
      link.from = std::uint8_t(from * waves);
      link.to = std::uint8_t(to * waves);
      link.count = std::uint8_t(count * waves);
      link.step = std::int8_t(run.step);
      add_to_each_element(link, run.from_side, blocking_.block_of(run.from), run.to_side,
                          blocking_.block_of(run.to));
      run.from += run.step * count;
      run.to += count;
      run.count -= count;
    }
  }

  /// Readies the tables that add_to_mixes() needs for an edge.
  void begin_mixes(std::span<const std::int32_t> sides) {
    last_pending_.resize(std::max(last_pending_.size(), sides.size() * groups_ * source_classes),
                         -1);
    breadths_.clear();
    for (const std::int32_t side : sides) {
      for (int direction = 0; direction < std::ssize(first_lanes_); ++direction) {
        breadths_.push_back(breadth(side, direction));
      }
    }
  }

  void add_to_mixes(const Transfer& transfer, int from_arm, int arm) {
    const float* breadths = &breadths_[arm * first_lanes_.size()];
    const auto add_entry = [&](int from_direction, int from_wave, int to_direction, int to_wave) {
      const unsigned from = first_lanes_[from_direction] + from_wave;
      const unsigned to = first_lanes_[to_direction] + to_wave;
      const int target = (arm * groups_ + int(to / group_lanes)) * source_classes +
                         int(2 * (from / group_lanes) + from_arm % 2) % source_classes;
      int index = last_pending_[target];
      while (index >= 0 && (pending_[index].from_group != int(from / group_lanes) ||
                            pending_[index].from_side != transfer.from_side)) {
        index = pending_[index].previous;
      }
      if (index < 0) {
        index = pending_count_++;
        if (index == std::ssize(pending_)) pending_.emplace_back();
        pending_[index] = {transfer.from_side,
                           transfer.to_side,
                           int(from / group_lanes),
                           int(to / group_lanes),
                           target,
                           std::exchange(last_pending_[target], index),
                           0,
                           std::move(pending_[index].entries)};
      }
      pending_[index].flux += float(transfer.weight) * breadths[to_direction];
      pending_[index].entries.push_back(
          {transfer.weight, std::uint8_t(from % group_lanes), std::uint8_t(to % group_lanes)});
    };
    if (transfer.count * transfer.waves > 1) return transfer.for_each_entry(add_entry);
    add_entry(transfer.from, transfer.from_wave, transfer.to, transfer.to_wave);
  }

  void add_mix(Pending& pending) {
    const auto [lowest, highest] = std::ranges::minmax(pending.entries, {}, &MixTable::Entry::from);
    const int from = pending.from_group * group_lanes;
    const int to = pending.to_group * group_lanes;
    Link link{};
    link.mix = links_.mixes.add(pending.entries, space_.elements_on(pending.to_side));
    link.cut = cut_of(pending.from_side, pending.to_side, 0);
    link.flux = pending.flux;
    link.from = std::uint8_t(from % blocking_.width + lowest.from);
    link.to = std::uint8_t(to % blocking_.width);
    link.count = std::uint8_t(highest.from - lowest.from + 1);
    add_to_each_element(link, pending.from_side, from / blocking_.width, pending.to_side,
                        to / blocking_.width);
    last_pending_[pending.target] = -1;
    pending.entries.clear();
  }

  void add_to_each_element(Link link, std::int32_t from, int from_block, std::int32_t to,
                           int to_block) {
    const int elements = space_.elements_on(to);
    link.flux /= float(elements);
    for (int element = 0; element < elements; ++element) {
      link.strip = strip(surface_.sides[from].facet,
                         space_.port(from, space_.facing(to, element, from)), from_block);
      link.element = space_.first_element(to) + element;
      unsorted_.push_back(link);
      tasks_.push_back(
          subdomain_.task_index(subdomain_.local_facet(surface_.sides[to].facet), to_block));
    }
  }

  [[nodiscard]] Cut cut_of(std::int32_t from, std::int32_t to, int step) const {
    if (from == to) return Cut::reflection;
    if (separates_) return Cut::junction;
    if (step != 0 && (step < 0) != surface_.turn(from, to).mirrored) return Cut::reflection;
    if (!subdomain_.owns(surface_.sides[from].facet)) return Cut::rank_border;
    return quarters_.empty() ||
                   quarters_[surface_.sides[from].facet] == quarters_[surface_.sides[to].facet]
               ? Cut::none
               : Cut::quarter;
  }

  std::int32_t strip(std::int32_t facet, std::int32_t port, int block) {
    if (subdomain_.owns(facet)) return subdomain_.strip(facet, port, block);
    const auto [entry, is_new] = ghosts_.try_emplace(std::int64_t(port) * blocking_.count + block,
                                                     std::int32_t(links_.ghosts.size()));
    if (is_new) links_.ghosts.push_back({port, block});
    return subdomain_.strip_count() + entry->second;
  }

  const Subdomain& subdomain_;
  const PhaseSpace& space_;
  const Surface& surface_;
  Blocking blocking_;
  int groups_ = blocking_.count * blocking_.width / group_lanes;
  const Propagation& propagation_;
  Links& links_;
  std::vector<std::uint8_t> quarters_ =
      subdomain_.comm().size() == 1 ? quarter(surface_) : std::vector<std::uint8_t>();
  std::vector<int> first_lanes_;  ///< per direction, counted through all the blocks
  std::vector<Link> unsorted_;
  std::vector<std::int32_t> tasks_;  ///< of each of those
  std::unordered_map<std::int64_t, std::int32_t> ghosts_;

  // Of the present edge.
  bool separates_ = false;
  std::vector<Transfer> transfers_;
  std::vector<Pending> pending_;
  int pending_count_ = 0;
  std::vector<int> last_pending_;  ///< per target side and group, and class of source
  std::vector<float> breadths_;    ///< per side and direction
};

}  // namespace

Links::Links(const Subdomain& subdomain, const Propagation& propagation) {
  Linker linker(subdomain, propagation, *this);
  for (std::int32_t edge = 0; edge < propagation.surface().edge_count(); ++edge)
    linker.add_edge(edge);
  linker.sort_by_task();
}

}  // namespace rayflow
