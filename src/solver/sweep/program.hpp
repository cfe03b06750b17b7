// A sweep, compiled into flat lists that the kernel reads once from start to end.
#pragma once

#include <cstdint>
#include <vector>

#include "solver/sweep/mix_rows.hpp"
#include "solver/sweep/schedule.hpp"
#include "solver/sweep/steps.hpp"

namespace rayflow {

// Addresses count values: in the workspace or, for targets, in a batch's inflow, where each element
// has a block of lanes.

/// Adds a multiple of some lanes of an outflow to an element's inflow.
struct Gather {
  double weight = 0;
  std::int32_t address = 0;  ///< of the first lane loaded, which may not be wanted
  std::uint8_t first = 0;    ///< lanes
  std::uint8_t count = 0;
  /// Masks the offset of each load. A gather within one group of lanes loads that group again and
  /// again, rather than fetch memory that it would drop.
  std::uint8_t reach = 0;
  bool mirrored : 1 = false;     ///< the address falls as the lane rises
  std::uint8_t element : 2 = 0;  ///< if it is a step's own
};

/// Applies one row of a mix to one group of lanes of an outflow.
struct RowGather {
  std::int32_t row = 0;
  std::int32_t address = 0;
  std::int32_t target = 0;
};

/// One element of an intake.
struct HubVisit {
  std::int32_t element = 0;
  std::int32_t takes = 0, gives = 0;  ///< places in Program::terminals
  std::array<double, max_waves> share{};
  Vec2 span;  ///< of the element
};

/// The address of an outflow that nothing reads: the workspace's first margin.
inline constexpr std::int32_t unread = 0;

/// Takes up to a group of values from an outflow to the lagged values or the outbox.
struct Copy {
  std::int32_t from = 0;
  std::int32_t to = 0;
  std::int32_t count = 0;
};

/// The lanes of a strip that are lagged, and their place among the lagged values.
struct LaggedLanes {
  std::int32_t strip = 0;
  std::int32_t address = 0;
  std::uint8_t first = 0;
  std::uint8_t count = 0;
};

/// How far ahead in its lists the kernel looks, to fetch what it will need.
inline constexpr int lookahead = 64;

/// Tasks of one wavefront, and how many entries of each list are theirs. The kernel takes each list
/// for the whole batch, since long loops without branches are several times faster than short ones.
struct Batch {
  std::int32_t steps = 0;
  std::int32_t gathers = 0, mirrored_gathers = 0;  ///< in this order, before the steps' own
  std::int32_t shuffles = 0, sums = 0;             ///< in this order
  std::int32_t copies = 0;
};

/// An outflow lives in the workspace only until its last reader has run. The workspace therefore
/// holds just the front of the sweep, and the lagged values. Those are renewed in place, since all
/// who need an old one run before it is made again.
struct Program {
  Program(const Subdomain& subdomain, const Links& links, const Hubs& hubs,
          const Schedule& schedule);

  std::vector<Batch> batches;
  // The steps, both kinds of gather and the copies each end in `lookahead` blanks.
  std::vector<Step> steps;
  std::vector<Gather> gathers;
  std::vector<std::int32_t> targets;  ///< per gather of a batch
  std::vector<RowGather> row_gathers;
  MixRows mix_rows;
  std::vector<HubVisit> hub_visits;
  std::vector<std::int32_t> outlets;  ///< per element of each step, its address in the workspace
  std::vector<Copy> copies;
  std::vector<Copy> ghost_copies;  ///< made once the last message is in
  std::vector<Stage> stages;
  std::vector<LaggedLanes> lagged_lanes;
  std::vector<std::int32_t> terminals;  ///< those that the hub visits name
  /// Per lagged value: the share of it that goes on through lagged links.
  std::vector<double> lagged_shares;

  // The workspace has a margin at each end, since a gather loads a whole block before it drops the
  // lanes that it does not want.
  std::int32_t lagged = 0;  ///< the address of the lagged values; the channels of the hubs follow
  std::int32_t lagged_size = 0;
  std::int32_t inbox = 0;
  std::int32_t outbox = 0;
  std::int32_t workspace_size = 0;
  std::int32_t inflow_size = 0;  ///< of the largest batch
};

}  // namespace rayflow
