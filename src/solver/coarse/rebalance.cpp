#include "solver/coarse/rebalance.hpp"

#include <algorithm>
#include <map>
#include <numeric>
#include <unordered_map>

#include "parallel/exchange.hpp"

namespace rayflow {
namespace {

/// Pools are merged only if they exchange this share of their power, so that sweeps even them out.
constexpr double least_exchange = 0.1;

/// So many flows, on all ranks together, take no time worth saving.
constexpr double free_flows = 20000;

/// A flow costs a cycle of multigrid about what two tasks cost a sweep. Where waves convert, more
/// flows than that still save enough sweeps.
std::size_t affordable_flows(const Subdomain& subdomain, const Links& links) {
  const double work = double(subdomain.task_count()) * subdomain.width() / Blocking::narrowest +
                      double(links.mixes.row_count()) / 4;
  return std::size_t(work * (subdomain.blocking().waves > 1 ? 1.5 : 0.5) +
                     free_flows / subdomain.comm().size());
}

/// Merges pools until there are no more flows than `budget`, or none is strong enough. Returns the
/// merged pool of each.
std::vector<std::int32_t> shrink(Network& network, std::size_t budget) {
  std::vector<std::int32_t> groups(network.size());
  std::iota(groups.begin(), groups.end(), 0);
  std::vector<double> mass = network.throughputs();
  double exchange = least_exchange;
  while (network.flows.size() > budget && exchange > least_exchange / 100) {
    const std::vector<std::int32_t> pairs = network.pair_up(mass, exchange);
    network = network.merged(pairs);
    std::vector<double> merged_mass(network.size());
    for (std::size_t pool = 0; pool < pairs.size(); ++pool) merged_mass[pairs[pool]] += mass[pool];
    mass = std::move(merged_mass);
    for (std::int32_t& group : groups) group = pairs[group];
    if (4 * mass.size() > 3 * pairs.size()) exchange /= 2;
  }
  return groups;
}

/// Collective. Asks the owners of `wanted` pools for their merged numbers.
std::map<std::int64_t, std::int64_t> merged_numbers(const Communicator& comm,
                                                    std::vector<std::int64_t> wanted,
                                                    const Numbering& fine, const Numbering& coarse,
                                                    const std::vector<std::int32_t>& groups) {
  std::ranges::sort(wanted);
  wanted.erase(std::unique(wanted.begin(), wanted.end()), wanted.end());
  std::vector<std::vector<std::int64_t>> questions(comm.size());
  for (const std::int64_t pool : wanted) questions[fine.owner(pool)].push_back(pool);
  auto answers = exchange(comm, std::move(questions));
  for (auto& list : answers) {
    for (std::int64_t& pool : list) pool = coarse.first() + groups[pool - fine.first()];
  }
  std::map<std::int64_t, std::int64_t> numbers;
  auto question = wanted.begin();
  for (const auto& list : exchange(comm, std::move(answers))) {
    for (const std::int64_t number : list) numbers.emplace_hint(numbers.end(), *question++, number);
  }
  return numbers;
}

}  // namespace

Rebalance::Rebalance(const Subdomain& subdomain, const Propagation& propagation, const Links& links,
                     const Program& program, Pooling pooling)
    : comm_(&subdomain.comm()),
      unknowns_(program.lagged_size + subdomain.channels().size()),
      districts_(*comm_, std::int32_t(propagation.structure().media.size())) {
  const Pools pools(subdomain, propagation, pooling);
  const Numbering& fine = pools.numbering();
  std::vector<Flow<std::int64_t>> crossing;
  Network network = pools.network(links, crossing);
  const std::vector<std::int32_t> groups = shrink(network, affordable_flows(subdomain, links));
  const Numbering coarse(*comm_, own_pools_ = network.size());

  const auto first_pool_of = [&](const LaggedLanes& lanes) {
    const StripPlace place = links.place_of(subdomain, lanes.strip);
    return pools.of(subdomain.space().facet_of(place.port), place.block);
  };
  std::vector<std::int64_t> wanted;
  for (const auto& flow : crossing) wanted.insert(wanted.end(), {flow.to, flow.from});
  for (const LaggedLanes& lanes : program.lagged_lanes) {
    for (int i = 0; lanes.strip >= subdomain.strip_count() && i < lanes.count; ++i) {
      wanted.push_back(first_pool_of(lanes) + pools.offset(lanes.first + i));
    }
  }
  const auto numbers = merged_numbers(*comm_, std::move(wanted), fine, coarse, groups);
  for (auto& flow : crossing) flow = {numbers.at(flow.to), numbers.at(flow.from), flow.power};
  std::erase_if(crossing, [](const auto& flow) { return flow.to == flow.from; });
  multigrid_.emplace(*comm_, network, coarse, crossing);

  std::map<std::int64_t, std::int32_t> ghost_places;
  std::vector<PetscInt> ghosts;
  const auto place_of = [&](std::int64_t pool) {
    if (pool >= fine.first() && pool < fine.end()) return groups[pool - fine.first()];
    const auto [entry, is_new] =
        ghost_places.try_emplace(numbers.at(pool), own_pools_ + std::int32_t(ghosts.size()));
    if (is_new) ghosts.push_back(PetscInt(entry->first));
    return entry->second;
  };
  std::array<float, Blocking::widest> outflow{};
  std::unordered_map<std::int64_t, std::int32_t> districts;
  const Structure& structure = propagation.structure();
  for (const LaggedLanes& lanes : program.lagged_lanes) {
    const StripPlace place = links.place_of(subdomain, lanes.strip);
    const std::int32_t facet = subdomain.space().facet_of(place.port);
    const std::int64_t district =
        pools.of(facet, 0) * std::ssize(structure.media) + structure.regions[facet];
    const auto [entry, is_new] = districts.try_emplace(district);
    if (is_new) entry->second = districts_.add_district(structure.regions[facet]);
    pools.diffuse_outflow(place, outflow);
    districts_.add_entries(entry->second, lanes.address, lanes.count,
                           std::reduce(&outflow[lanes.first], &outflow[lanes.first] + lanes.count));
    const std::int64_t first = first_pool_of(lanes);
    for (int i = 0; i < lanes.count; ++i) {
      unknowns_[lanes.address + i] = {place_of(first + pools.offset(lanes.first + i)),
                                      float(program.lagged_shares[lanes.address + i]),
                                      outflow[lanes.first + i]};
    }
  }
  auto unknown = unknowns_.begin() + program.lagged_size;
  for (const std::int32_t channel : subdomain.channels()) {
    *unknown++ = {place_of(pools.taking(channel)), 1, float(pools.diffuse_intake(channel))};
  }
  levels_.resize(own_pools_ + ghosts.size() + 1);  // PETSc wants an array, even of no pools
  comm_->check();
  petsc::check(VecCreateGhostWithArray(comm_->get(), own_pools_, PETSC_DETERMINE,
                                       PetscInt(ghosts.size()), ghosts.data(), levels_.data(),
                                       ghosted_.out()));
}

void Rebalance::apply(const double* in, const float* units, double* out) const {
  const auto update = [&](InsertMode mode, ScatterMode way) {
    if (comm_->size() == 1) return;
    comm_->check();
    petsc::check(VecGhostUpdateBegin(ghosted_, mode, way));
    petsc::check(VecGhostUpdateEnd(ghosted_, mode, way));
  };
  std::ranges::fill(levels_, 0.0);
  for (std::size_t i = 0; i < unknowns_.size(); ++i)
    levels_[unknowns_[i].pool] += unknowns_[i].share * units[i] * in[i];
  update(ADD_VALUES, SCATTER_REVERSE);
  multigrid_->solve(std::span(levels_).first(own_pools_));
  update(INSERT_VALUES, SCATTER_FORWARD);
  for (std::size_t i = 0; i < unknowns_.size(); ++i) {
    out[i] = units[i] * in[i] + unknowns_[i].diffuse * levels_[unknowns_[i].pool];
  }
}

std::vector<float> Rebalance::relative_levels() const {
  constexpr double faintest = 1e-6;  // the coarse levels are too rough to go by beneath it
  double highest = 0;
  for (const Unknown& unknown : unknowns_)
    highest = std::max(highest, std::abs(levels_[unknown.pool]));
  highest = comm_->max(highest);
  std::vector<float> shares(unknowns_.size(), 1);
  for (std::size_t i = 0; highest > 0 && i < shares.size(); ++i) {
    shares[i] = float(std::abs(levels_[unknowns_[i].pool]) / highest + faintest);
  }
  return shares;
}

}  // namespace rayflow
