#include "solver/subdomain.hpp"

#include <algorithm>

namespace rayflow {

/// Wide blocks spread each task's overhead, but their directions disagree on what is upwind. So a
/// block spans an eighth of a turn at most.
Blocking::Blocking(int direction_count, int wave_count) : waves(wave_count) {
  constexpr int sectors = 8;
  const int wanted = direction_count / (wave_count == 1 ? 12 : sectors);
  while (width < widest && 2 * width / waves <= wanted) width *= 2;
  directions = std::min(width / waves, (direction_count + sectors - 1) / sectors);
  count = (direction_count + directions - 1) / directions;
}

Subdomain::Subdomain(const Communicator& comm, const PhaseSpace& space, const Partition& partition,
                     const Hubs& hubs)
    : comm_(&comm),
      space_(&space),
      partition_(&partition),
      blocking_(space.directions().count(), space.wave_count()),
      first_ports_{0},
      port_shifts_(partition.owners.size()),
      local_facets_(partition.owners.size()) {
  for (std::int32_t local = 0; local < std::ssize(facets()); ++local) {
    const std::int32_t facet = facets()[local];
    const std::int32_t first = space.first_port(facet);
    local_facets_[facet] = local;
    port_shifts_[facet] = std::int32_t(ports_.size()) - first;
    for (int i = 0; i < space.elements_round(facet); ++i) ports_.push_back(first + i);
    first_ports_.push_back(std::int32_t(ports_.size()));
  }
  for (std::int32_t terminal = 0; terminal < hubs.terminal_count(); ++terminal) {
    const Intake& outlet = hubs.intakes()[hubs.outlets_of(terminal).front()];
    terminal_owners_.push_back(owner(space.surface().sides[outlet.side].facet));
    for (int wave = 0; terminal_owners_.back() == comm.rank() && wave < max_waves; ++wave) {
      channels_.push_back(terminal * max_waves + wave);
    }
  }
}

}  // namespace rayflow
