#include "solver/coarse/pools.hpp"

#include <algorithm>
#include <map>
#include <numeric>
#include <utility>

#include "solver/coarse/aggregates.hpp"

namespace rayflow {
namespace {

/// 1/m. Keeps a piece without losses from making the system singular.
constexpr double least_attenuation = 1e-9;

/// Ridges on this share of the edges bend or scatter every ray before it has gone far.
constexpr double least_share_of_ridges = 0.12;

std::vector<int> offsets_of_lanes(const Subdomain& subdomain, Pooling pooling) {
  const Blocking& blocking = subdomain.blocking();
  std::vector<int> offsets;
  for (int direction = 0; direction < subdomain.space().directions().count(); ++direction) {
    const int place = pooling == Pooling::by_block ? blocking.block_of(direction) : direction;
    for (int wave = 0; wave < blocking.waves; ++wave)
      offsets.push_back(place * blocking.waves + wave);
  }
  return offsets;
}

}  // namespace

Pooling best_pooling(const Propagation& propagation) {
  const Structure& structure = propagation.structure();
  const Surface& surface = structure.surface;
  if (propagation.wave_count() == 1 || aggregate_size(surface) < small_aggregate)
    return Pooling::by_direction;
  std::int32_t ridges = 0;
  for (std::int32_t edge = 0; edge < surface.edge_count(); ++edge) {
    if (structure.kinds[edge] == EdgeKind::smooth &&
        propagation.coupling(edge).passage(surface.sides_on(edge)[0], bending) == Passage::none) {
      ++ridges;
    }
  }
  return ridges >= least_share_of_ridges * surface.edge_count() ? Pooling::by_block
                                                                : Pooling::by_direction;
}

Pools::Pools(const Subdomain& subdomain, const Propagation& propagation, Pooling pooling)
    : subdomain_(&subdomain),
      propagation_(&propagation),
      lanes_in_block_(subdomain.blocking().directions * subdomain.blocking().waves),
      offsets_(offsets_of_lanes(subdomain, pooling)),
      aggregates_(aggregate_facets(
          subdomain, propagation,
          pooling == Pooling::by_block ? small_aggregate : aggregate_size(propagation.surface()))),
      pools_in_facets_(aggregates_.empty() ? 0
                                           : std::int64_t(std::ranges::max(aggregates_) + 1) *
                                                 (offsets_.back() + 1)),
      numbering_(subdomain.comm(), pools_in_facets_ + 2 * std::ssize(subdomain.channels())),
      intakes_(propagation.hubs().channel_count()) {
  const Communicator& comm = subdomain.comm();
  const PhaseSpace& space = subdomain.space();
  const Hubs& hubs = propagation.hubs();
  const std::int64_t lanes = offsets_.back() + 1;

  // Each rank fills in its own numbers, and a sum tells all the ranks.
  const std::size_t facets = space.surface().facets.size();
  std::vector<double> firsts(facets + hubs.terminal_count());
  for (std::size_t i = 0; i < aggregates_.size(); ++i) {
    firsts[subdomain.facets()[i]] = double(numbering_.first() + aggregates_[i] * lanes);
  }
  for (std::size_t i = 0; i < subdomain.channels().size(); i += max_waves) {
    firsts[facets + subdomain.channels()[i] / max_waves] =
        double(numbering_.first() + pools_in_facets_ + 2 * i);
  }
  comm.sum_in_place(firsts);
  facet_pools_.assign(firsts.begin(), firsts.begin() + std::ptrdiff_t(facets));
  terminal_pools_.assign(firsts.begin() + std::ptrdiff_t(facets), firsts.end());

  for (const Intake& intake : hubs.intakes()) {
    const Side& side = space.surface().sides[intake.side];
    for (int wave = 0; wave < space.wave_count(); ++wave) {
      intakes_[intake.takes * max_waves + wave] += 2 * norm(side.span()) * intake.share[wave] *
                                                   propagation.wave_in(side.facet, wave).wavenumber;
    }
  }
}

/// With equal energy in every mode, the flux of a wave type is in proportion to its wavenumber.
void Pools::diffuse_outflow(StripPlace strip, std::span<float> lanes) const {
  const PhaseSpace& space = subdomain_->space();
  const std::int32_t index = space.side_of_port(strip.port);
  const Side& side = space.surface().sides[index];
  const Vec2 span = side.span() / space.elements_on(index);
  const WaveProperties* waves = &propagation_->wave_in(side.facet, 0);
  const Arc block = subdomain_->directions_of(strip.block);
  auto lane = lanes.begin();
  for (int direction = block.first; direction < block.end(); ++direction) {
    const double breadth = std::max(cross(space.directions().vector(direction), span), 0.0) *
                           space.directions().weight(direction);
    for (int wave = 0; wave < space.wave_count(); ++wave) {
      *lane++ = float(breadth * waves[wave].wavenumber);
    }
  }
}

void Pools::add_losses(Network& network) const {
  const PhaseSpace& space = subdomain_->space();
  const Surface& surface = space.surface();
  const int waves = space.wave_count();
  const int count = space.directions().count();
  const std::int64_t first = numbering_.first();
  std::map<std::int64_t, std::array<double, max_waves>> damping;  // by each aggregate's first pool
  std::vector<Transfer> transfers;
  for (const std::int32_t index : subdomain_->facets()) {
    const Facet& facet = surface.facets[index];
    auto& sums = damping[facet_pools_[index] - first];
    for (int wave = 0; wave < waves; ++wave) {
      const WaveProperties& own = propagation_->wave_in(index, wave);
      sums[wave] += own.wavenumber * std::max(own.attenuation, least_attenuation) * facet.area;
    }
    for (std::int32_t side = facet.first_side; side < facet.end_side(); ++side) {
      const std::int32_t edge = surface.sides[side].edge;
      if (propagation_->structure().absorption[edge] == 0 &&
          !propagation_->coupling(edge).dissipates(edge)) {
        continue;
      }
      std::vector<double> lost(std::size_t(count) * waves, 1);
      propagation_->discretise(space, edge, transfers);
      for (const Transfer& transfer : transfers) {
        if (transfer.from_side != side) continue;
        transfer.for_each_entry([&](int direction, int wave, int, int) {
          lost[direction * waves + wave] -= transfer.weight;
        });
      }
      for (int lane = 0; lane < count * waves; ++lane) {
        network.losses[facet_pools_[index] - first + offset(lane)] +=
            std::max(lost[lane], 0.0) * std::max(-space.diffuse_inflow(side, lane / waves), 0.0) *
            space.elements_on(side) * propagation_->wave_in(index, lane % waves).wavenumber;
      }
    }
  }
  for (const auto& [pool, sums] : damping) {
    for (int lane = 0; lane < count * waves; ++lane) {
      network.losses[pool + offset(lane)] +=
          sums[lane % waves] * space.directions().weight(lane / waves);
    }
  }
  for (const std::int32_t channel : subdomain_->channels()) {
    network.losses[taking(channel) - first] +=
        intakes_[channel] * propagation_->hubs().loss(channel);
  }
}

/// The links into one block of one aggregate are summed in small dense tables, one for each block
/// of lanes that they come from.
void Pools::add_link_flows(const Links& links, auto add) const {
  const Subdomain& subdomain = *subdomain_;
  const int width = offset(lanes_in_block_ - 1) + 1;
  const bool by_block = width == subdomain.blocking().waves;
  std::vector<std::int32_t> order(aggregates_.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, [&](std::int32_t facet) { return aggregates_[facet]; });

  std::vector<std::int64_t> sources;  // the first pool of each table
  std::vector<float> tables;          // target pools by source pools
  std::vector<std::uint32_t> filled;  // the entries of the tables that are not zero
  std::array<float, Blocking::widest> outflow{};
  const auto add_link = [&](const Link& link, std::int64_t target) {
    const StripPlace place = links.place_of(subdomain, link.strip);
    const std::int64_t source = of(subdomain.space().facet_of(place.port), place.block);
    if (source == target && link.step == 1 && (by_block || link.from == link.to)) return;
    const std::size_t table = std::ranges::find(sources, source) - sources.begin();
    if (table == sources.size()) {
      sources.push_back(source);
      tables.resize(std::max(tables.size(), sources.size() * width * width));
    }
    diffuse_outflow(place, outflow);
    links.for_each_entry(link, [&](int from, int to, double weight) {
      const std::size_t entry = (table * width + offset(to)) * width + offset(from);
      const float power = float(weight) * outflow[from];
      if (tables[entry] == 0 && power > 0) filled.push_back(std::uint32_t(entry));
      tables[entry] += power;
    });
  };
  for (auto first = order.begin(), end = first; first != order.end(); first = end) {
    while (end != order.end() && aggregates_[*end] == aggregates_[*first]) ++end;
    for (int block = 0; block < subdomain.block_count(); ++block) {
      const std::int64_t target = of(subdomain.facets()[*first], block);
      for (const std::int32_t facet : std::span(first, end)) {
        for (const Link& link : links.into(subdomain.task_index(facet, block)))
          add_link(link, target);
      }
      for (const std::uint32_t entry : filled) {
        add(target + entry / width % width, sources[entry / width / width] + entry % width,
            std::exchange(tables[entry], 0));
      }
      filled.clear();
      sources.clear();
    }
  }
}

void Pools::add_hub_flows(auto add) const {
  const PhaseSpace& space = subdomain_->space();
  const Hubs& hubs = propagation_->hubs();
  const int waves = space.wave_count();
  // By the first pool of an aggregate and the two terminals: the power in each of its pools.
  std::map<std::array<std::int64_t, 3>, std::vector<float>> sums;
  for (const Intake& intake : hubs.intakes()) {
    const std::int32_t facet = space.surface().sides[intake.side].facet;
    if (!subdomain_->owns(facet)) continue;
    std::vector<float>& lanes = sums[{facet_pools_[facet], intake.takes, intake.gives}];
    lanes.resize(offsets_.back() + 1);
    const Arc arc = space.entering(intake.side);
    for (int i = arc.first; i < arc.end(); ++i) {
      const int direction = space.directions().wrap(i);
      const double breadth =
          space.diffuse_inflow(intake.side, direction) * space.elements_on(intake.side);
      for (int wave = 0; wave < waves; ++wave) {
        lanes[offset(direction * waves + wave)] +=
            float(breadth * intake.share[wave] * propagation_->wave_in(facet, wave).wavenumber);
      }
    }
  }
  for (const auto& [key, lanes] : sums) {
    const auto [pool, takes, gives] = key;
    for (int lane = 0; lane < std::ssize(lanes); ++lane) {
      add(taking(std::int32_t(takes * max_waves + lane % waves)), pool + lane, lanes[lane]);
      add(pool + lane, giving(std::int32_t(gives * max_waves + lane % waves)), lanes[lane]);
    }
  }
  for (const std::int32_t channel : subdomain_->channels()) {
    const auto [first, shares] = hubs.row(channel);
    for (std::int32_t i = 0; i < std::ssize(shares); ++i) {
      add(giving(first + i), taking(channel), float(shares[i] * intakes_[channel]));
    }
  }
}

Network Pools::network(const Links& links, std::vector<Flow<std::int64_t>>& crossing) const {
  const std::int64_t first = numbering_.first();
  const std::int64_t end = numbering_.end();
  Network result{.losses = std::vector<double>(end - first)};
  const auto add = [&](std::int64_t to, std::int64_t from, float power) {
    if (to == from || power <= 0) return;
    if (std::min(to, from) >= first && std::max(to, from) < end) {
      result.flows.push_back({std::int32_t(to - first), std::int32_t(from - first), power});
    } else {
      crossing.push_back({to, from, power});
    }
  };
  add_losses(result);
  add_link_flows(links, add);
  add_hub_flows(add);
  return result;
}

}  // namespace rayflow
