// One rank's part of phase space, cut into the tasks of a sweep.
#pragma once

#include <cstdint>
#include <cstdlib>
#include <vector>

#include "parallel/communicator.hpp"
#include "solver/partition.hpp"
#include "transport/hubs.hpp"
#include "transport/phase_space.hpp"

namespace rayflow {

/// How the directions are cut into blocks of neighbours. A block is stored as a row of lanes: its
/// directions in order, each with its wave types, and then unused lanes.
struct Blocking {
  static constexpr int narrowest = 16, widest = 64;

  Blocking(int direction_count, int wave_count);

  int width = narrowest;  ///< lanes; a power of two
  int directions = 1;     ///< in each block but the last
  int count = 1;          ///< of blocks
  int waves = 1;

  [[nodiscard]] int block_of(int direction) const { return direction / directions; }
  [[nodiscard]] int lane_of(int direction, int wave) const {
    return direction % directions * waves + wave;
  }
};

/// The work of carrying one block of directions across one facet.
struct Task {
  std::int32_t facet = 0;
  int block = 0;
};

/// A port in one block of directions, by numbers that all ranks share.
struct StripPlace {
  std::int32_t port = 0;
  std::int32_t block = 0;
};

struct StripRange {
  std::int32_t first = 0, end = 0;
};

/// Numbers this rank's tasks, and its strips: a strip is one port in one block of directions.
class Subdomain {
 public:
  /// The arguments but `hubs` must outlive the subdomain.
  Subdomain(const Communicator& comm, const PhaseSpace& space, const Partition& partition,
            const Hubs& hubs);

  [[nodiscard]] const Communicator& comm() const { return *comm_; }
  [[nodiscard]] const PhaseSpace& space() const { return *space_; }
  [[nodiscard]] const std::vector<std::int32_t>& facets() const { return partition_->facets; }
  [[nodiscard]] int owner(std::int32_t facet) const { return partition_->owners[facet]; }
  [[nodiscard]] bool owns(std::int32_t facet) const { return owner(facet) == comm_->rank(); }
  /// The place of one of this rank's facets in facets().
  [[nodiscard]] std::int32_t local_facet(std::int32_t facet) const { return local_facets_[facet]; }

  /// A hub's terminal belongs to the rank of its first outlet.
  [[nodiscard]] int terminal_owner(std::int32_t terminal) const {
    return terminal_owners_[terminal];
  }
  /// The channels of this rank's terminals, ascending.
  [[nodiscard]] const std::vector<std::int32_t>& channels() const { return channels_; }

  [[nodiscard]] const Blocking& blocking() const { return blocking_; }
  [[nodiscard]] int width() const { return blocking_.width; }
  [[nodiscard]] int block_count() const { return blocking_.count; }
  /// The last block may be short.
  [[nodiscard]] Arc directions_of(int block) const {
    const int first = block * blocking_.directions;
    return {first, std::min(blocking_.directions, space_->directions().count() - first)};
  }

  // Tasks and strips are numbered block by block. A sweep keeps to one block for long, and so
  // finds what it needs close together.

  [[nodiscard]] std::int32_t task_count() const {
    return std::int32_t(facets().size()) * block_count();
  }
  [[nodiscard]] Task task(std::int32_t index) const {
    const auto count = std::int32_t(facets().size());
    return {facets()[index % count], index / count};
  }
  /// For a facet's place in facets().
  [[nodiscard]] std::int32_t task_index(std::int32_t local_facet, int block) const {
    return block * std::int32_t(facets().size()) + local_facet;
  }

  [[nodiscard]] std::int32_t strip_count() const {
    return std::int32_t(ports_.size()) * block_count();
  }
  /// For a port of one of this rank's facets.
  [[nodiscard]] std::int32_t strip(std::int32_t facet, std::int32_t port, int block) const {
    return block * std::int32_t(ports_.size()) + port + port_shifts_[facet];
  }
  [[nodiscard]] StripPlace place_of(std::int32_t strip) const {
    const auto count = std::int32_t(ports_.size());
    return {ports_[strip % count], strip / count};
  }
  /// The strip of a task's first element. Those of its other elements follow.
  [[nodiscard]] std::int32_t first_strip(std::int32_t local_facet, int block) const {
    return block * std::int32_t(ports_.size()) + first_ports_[local_facet];
  }
  /// Those of all the elements of the task with this index.
  [[nodiscard]] StripRange strips_of(std::int32_t index) const {
    const auto [block, local] = std::div(index, std::int32_t(facets().size()));
    return {first_strip(local, block), first_strip(local + 1, block)};
  }

 private:
  const Communicator* comm_;
  const PhaseSpace* space_;
  const Partition* partition_;
  Blocking blocking_;
  std::vector<std::int32_t> ports_;         ///< the global numbers of this rank's
  std::vector<std::int32_t> first_ports_;   ///< in ports_, per facet of this rank and one more
  std::vector<std::int32_t> port_shifts_;   ///< per facet, from global to local numbers
  std::vector<std::int32_t> local_facets_;  ///< per facet
  std::vector<int> terminal_owners_;
  std::vector<std::int32_t> channels_;
};

}  // namespace rayflow
