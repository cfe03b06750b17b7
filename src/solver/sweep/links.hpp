// The edge couplings of one rank, cut into pieces that each join one strip to another.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "solver/subdomain.hpp"
#include "solver/sweep/mixes.hpp"
#include "transport/propagation.hpp"

namespace rayflow {

/// What a link passes through, which decides how readily it is lagged.
enum class Cut : std::uint8_t { none, quarter, junction, rank_border, reflection };

/// Adds some lanes of a strip's outflow to an element's inflow, in one of two ways.
struct Link {
  union {
    double weight;  ///< lane to + i gains this much of lane from + i * step, for i in [0, count)
    Mix mix;        ///< if step is 0: into the group at lane `to`, from [from, from + count)
  };
  std::int32_t strip;
  std::uint32_t element : 24;
  Cut cut : 8;
  float flux;  ///< what it would carry in a diffuse field, in arbitrary units
  std::uint8_t from, to, count;
  std::int8_t step;

  [[nodiscard]] bool is_mix() const { return step == 0; }
  [[nodiscard]] int lowest_lane() const { return step >= 0 ? from : from - count + 1; }
  [[nodiscard]] int from_group() const { return from - from % group_lanes; }
};

struct Links {
  /// Not collective: every rank knows the whole surface.
  Links(const Subdomain& subdomain, const Propagation& propagation);

  [[nodiscard]] std::span<const Link> into(std::int32_t task) const {
    return std::span(links).subspan(starts[task], starts[task + 1] - starts[task]);
  }
  [[nodiscard]] StripPlace place_of(const Subdomain& subdomain, std::int32_t strip) const {
    return strip < subdomain.strip_count() ? subdomain.place_of(strip)
                                           : ghosts[strip - subdomain.strip_count()];
  }
  /// Calls visit(from lane, to lane, weight) for each entry of a link.
  void for_each_entry(const Link& link, auto visit) const {
    if (link.is_mix()) {
      return mixes.for_each_entry(link.mix, [&](int from, int to, double weight) {
        visit(link.from_group() + from, link.to + to, weight);
      });
    }
    for (int i = 0; i < link.count; ++i) visit(link.from + i * link.step, link.to + i, link.weight);
  }

  std::vector<Link> links;          ///< by task
  std::vector<std::size_t> starts;  ///< tasks + 1
  std::vector<StripPlace> ghosts;   ///< other ranks' strips, numbered after the subdomain's own
  MixTable mixes;
};

}  // namespace rayflow
