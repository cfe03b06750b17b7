// Folds, fillets, beads and curved walls: an edge mirrors a share of each ray about the crest, and
// converts a share to other wave types. The rest follows the geodesic.
//
// The crest may be askew to the edge. A ray's share is then weighed by its flux across the crest
// over that across the edge, which makes the exchange between two directions the same both ways.
#include <algorithm>
#include <utility>

#include "transport/couplings/kinds.hpp"
#include "transport/couplings/ridge_tables.hpp"
#include "transport/couplings/turning.hpp"

namespace rayflow {
namespace {

constexpr double negligible_share = 1e-4;

/// A crest that disturbs more of the rays than this can make the level jump.
constexpr double strong_disturbance = 0.05;

/// Rounds a share down to 20 binary places. Sums of such shares are exact, and the sweep holds each
/// in half the bytes that it otherwise needs to conserve power.
double short_share(double share) {
  constexpr double steps = 1 << 20;
  return double(std::int32_t(share * steps + 1e-6)) / steps;
}

/// All that a ray needs to know of one side of a ridge's edge, in one line of the cache.
struct alignas(64) Crest {
  Vec2 across, outward;  ///< unit vectors across the crest, and square out of the facet
  Vec2 x_beyond;         ///< the frame's x axis, unfolded into the next facet's
  const RidgeTable* table;
  std::int32_t beyond;  ///< the edge's other side
  std::uint32_t zone : 31;
  bool mirrored : 1;

  [[nodiscard]] Vec2 unfold(Vec2 v) const {
    return v.x * x_beyond + (mirrored ? -v.y : v.y) * left_of(x_beyond);
  }
};

class RidgeCoupling final : public EdgeCoupling {
 public:
  RidgeCoupling(const Propagation& propagation, Ridges ridges)
      : propagation_(propagation),
        surface_(propagation.surface()),
        tables_(std::move(ridges.profiles), propagation.omega(),
                propagation.structure().wave_count > 1),
        edge_tables_(surface_.edges.size()),
        separates_(surface_.edges.size()),
        crest_places_(surface_.sides.size()) {
    for (const RidgeEdge& edge : ridges.edges) {
      const RidgeTable* table = edge_tables_[edge.edge] = tables_.of(edge);
      if (table == nullptr) continue;
      converts_ = converts_ || table->waves > 1;
      separates_[edge.edge] = edge.is_crest && table->disturbance > strong_disturbance;
      for (const std::int32_t side : surface_.sides_on(edge.edge)) add_crest(side, table);
    }
  }

  [[nodiscard]] bool claims(std::int32_t edge) const override {
    return edge_tables_[edge] != nullptr;
  }
  [[nodiscard]] bool converts() const override { return converts_; }
  [[nodiscard]] bool separates(std::int32_t edge) const override { return separates_[edge]; }
  [[nodiscard]] Passage passage(std::int32_t side, int wave) const override {
    return wave < edge_tables_[surface_.sides[side].edge]->waves ? Passage::none : Passage::all;
  }

  void branch(std::int32_t side, int wave, Vec2 direction,
              std::vector<Branch>& branches) const override {
    const Crest& crest = crests_[crest_places_[side]];
    const RidgeTable& table = *crest.table;
    Branch straight{crest.beyond, wave, crest.unfold(direction), 1};
    if (wave >= table.waves) return branches.push_back(straight);

    const Vec2 across = crest.across;
    const Vec2 along = left_of(across);
    const Vec2 outward = crest.outward;
    const auto wavenumber_of = [&](int type) {
      return propagation_.wave_of_region(std::int32_t(crest.zone), type).wavenumber;
    };
    const double alignment = std::abs(dot(across, outward));
    const double kt = wavenumber_of(wave) * dot(direction, along);
    const ShareTable::Mark mark = table.shares.mark(kt);
    // The flux that the crest asks for, over that across the edge, and the share of it that is
    // there.
    const auto demand = [&](Vec2 way) {
      return alignment * std::abs(dot(way, across)) / std::max(std::abs(dot(way, outward)), 1e-12);
    };
    const auto supply = [&](int type, Vec2 way) {
      double sum = 0;
      for (int i = 0; i < 2 * table.waves; ++i)
        sum += table.shares.value(table.index(type, 0, false) + i, mark);
      return 1 / std::max(sum * demand(way), 1.0);
    };
    const double own_supply = supply(wave, direction);
    for (int to = 0; to < table.waves; ++to) {
      const double sine = kt / wavenumber_of(to);
      for (const bool reflected : {false, true}) {
        const double share = table.shares.value(table.index(wave, to, reflected), mark);
        if (share < negligible_share || std::abs(sine) >= 1) continue;
        const double cosine = std::copysign(std::sqrt(1 - sine * sine), dot(direction, across));
        const Vec2 way = (reflected ? -cosine : cosine) * across + sine * along;
        Branch next = dot(way, outward) > 0 ? Branch{crest.beyond, to, crest.unfold(way)}
                                            : Branch{side, to, way};
        next.share = share * demand(direction) * std::min(own_supply, supply(to, way));
        straight.share -= next.share;
        branches.push_back(next);
      }
    }
    if (straight.share > 0) branches.push_back(straight);
  }

  void discretise(const PhaseSpace& space, std::int32_t edge,
                  std::vector<Transfer>& transfers) const override {
    const RidgeTable& table = *edge_tables_[edge];
    const auto sides = surface_.sides_on(edge);
    list_streams(space, edge, table);
    find_exchanges(table, std::abs(cross(crest_axes(sides[0])[0],
                                         normalized(surface_.sides[sides[0]].span()))));

    const int count = space.directions().count();
    kept_.assign(std::size_t(2) * count * max_waves, 1);
    for (auto& ways : streams_) {
      for (Streams& way : ways) {
        for (Stream& stream : way.list) {
          for (int wave = 0; wave < table.waves; ++wave) {
            stream.supply[wave] = std::min(stream.flux[wave] / stream.demand[wave], 1.0);
          }
        }
      }
    }
    for (const auto& [from, to, from_wave, to_wave, conductance] : exchanges_) {
      const double share =
          short_share(conductance * std::min(from->supply[from_wave], to->supply[to_wave]) /
                      from->flux[from_wave]);
      if (share == 0) continue;
      kept_[(from->arm * count + from->direction) * max_waves + from_wave] -= share;
      transfers.push_back({sides[from->arm], sides[to->arm], from->direction, to->direction,
                           from_wave, to_wave, share});
    }
    for (const int arm : {0, 1})
      add_kept(space, sides[arm], &kept_[std::size_t(arm) * count * max_waves], transfers);
  }

 private:
  /// One direction that leaves or enters one of the edge's two facets.
  struct Stream {
    int arm, direction;
    double along, across;                  ///< its components, against the crest
    double breadth;                        ///< its weight times its sine with the edge
    std::array<double, max_waves> flux;    ///< across the edge, as an interval of wavenumber
    std::array<double, max_waves> demand;  ///< the sum of its exchanges
    std::array<double, max_waves> supply;  ///< the share of that which the flux can meet
  };
  struct Exchange {
    Stream* from;
    Stream* to;
    int from_wave, to_wave;
    double conductance;
  };
  /// The streams that cross the crest one way, by rising wavenumber along it.
  struct Streams {
    std::vector<Stream> list;
    std::array<Fan, max_waves> fans;
  };

  [[nodiscard]] double wavenumber_at(std::int32_t side, int wave) const {
    return propagation_.wave_in(surface_.sides[side].facet, wave).wavenumber;
  }

  void add_crest(std::int32_t side, const RidgeTable* table) {
    const Side& own = surface_.sides[side];
    const std::int32_t beyond = surface_.opposite(side);
    crest_places_[side] = std::int32_t(crests_.size());
    crests_.push_back({crest_axes(side)[0], -left_of(normalized(own.span())),
                       surface_.unfold(side, beyond, {1, 0}), table, beyond,
                       std::uint32_t(propagation_.structure().zones[own.facet]) & 0x7fffffffU,
                       surface_.turn(side, beyond).mirrored});
  }

  /// Across the crest and along it, in a side's frame.
  [[nodiscard]] std::array<Vec2, 2> crest_axes(std::int32_t side) const {
    const std::int32_t edge = surface_.sides[side].edge;
    const std::int32_t first = surface_.sides_on(edge)[0];
    const Vec2 across = propagation_.structure().folds.across(edge);
    if (side == first) return {across, left_of(across)};
    return {surface_.unfold(first, side, across), surface_.unfold(first, side, left_of(across))};
  }

  void list_streams(const PhaseSpace& space, std::int32_t edge, const RidgeTable& table) const {
    const Directions& directions = space.directions();
    const auto sides = surface_.sides_on(edge);
    for (const bool entering : {false, true}) {
      auto& ways = streams_[int(entering)];
      for (Streams& way : ways) way.list.clear();
      std::array<double, 2> breadths{};
      for (const int arm : {0, 1}) {
        const auto [across, along] = crest_axes(sides[arm]);
        const Vec2 tangent = normalized(surface_.sides[sides[arm]].span());
        const Arc arc = entering ? space.entering(sides[arm]) : space.leaving(sides[arm]);
        for (int i = arc.first; i < arc.end(); ++i) {
          const int index = directions.wrap(i);
          const Vec2 way = directions.vector(index);
          const double breadth =
              directions.weight(index) * std::max(std::abs(cross(tangent, way)), least_sine);
          breadths[arm] += breadth;
          ways[dot(way, across) > 0 ? 0 : 1].list.push_back(
              {arm, index, dot(way, along), dot(way, across), breadth, {}, {}, {}});
        }
      }
      for (Streams& way : ways) {
        std::ranges::sort(way.list, {}, &Stream::along);
        for (int wave = 0; wave < table.waves; ++wave) {
          const double k = wavenumber_at(sides[0], wave);
          way.fans[wave].clear();
          for (Stream& stream : way.list) {
            stream.flux[wave] = 2 * k * stream.breadth / breadths[stream.arm];
            way.fans[wave].add(stream.direction, directions.weight(stream.direction) *
                                                     std::max(std::abs(stream.across), least_sine));
          }
          if (!way.list.empty()) way.fans[wave].finish(k, table.shares);
        }
      }
    }
  }

  void find_exchanges(const RidgeTable& table, double alignment) const {
    exchanges_.clear();
    for (int pair = 0; pair < 4 * table.waves * table.waves; ++pair) {
      const int from_wave = pair / 4 / table.waves;
      const int to_wave = pair / 4 % table.waves;
      const bool reflected = pair % 2 != pair / 2 % 2;
      if (!reflected && from_wave == to_wave) continue;
      Streams& leaving = streams_[0][pair % 2];
      Streams& entering = streams_[1][pair / 2 % 2];
      const int index = table.index(from_wave, to_wave, reflected);
      for_each_overlap(leaving.fans[from_wave], entering.fans[to_wave],
                       [&](auto i, auto j, auto& low, auto& high) {
                         const double integral =
                             table.shares.integral(index, high) - table.shares.integral(index, low);
                         if (integral <= negligible_share * (high.kt - low.kt) ||
                             high.kt - low.kt < 1e-9 * std::abs(high.kt))
                           return;
                         exchanges_.push_back({&leaving.list[i], &entering.list[j], from_wave,
                                               to_wave, alignment * integral});
                         leaving.list[i].demand[from_wave] += alignment * integral;
                         entering.list[j].demand[to_wave] += alignment * integral;
                       });
    }
  }

  /// What goes straight on. `kept` is by direction and wave type.
  void add_kept(const PhaseSpace& space, std::int32_t side, const double* kept,
                std::vector<Transfer>& transfers) const {
    straight_.clear();
    add_straight_on(space, side, 0, space.wave_count(), straight_);
    projected_.assign(space.directions().count(), 0);
    for (const Transfer& run : straight_) {
      for (int i = 0; i < run.count; ++i) {
        const int from = run.from + i * run.step;
        const double before = std::exchange(projected_[from], projected_[from] + run.weight);
        for (int wave = 0; wave < run.waves; ++wave) {
          // Rounding the running sum leaves the whole exact.
          const double all = kept[from * max_waves + wave];
          const double share = short_share(all * projected_[from]) - short_share(all * before);
          if (share > 0)
            transfers.push_back({run.from_side, run.to_side, from, run.to + i, wave, wave, share});
        }
      }
    }
  }

  static constexpr double least_sine = 1e-3;  ///< a narrower interval would lose digits

  const Propagation& propagation_;
  const Surface& surface_;
  RidgeTables tables_;
  std::vector<const RidgeTable*> edge_tables_;  ///< per edge; null for another kind
  std::vector<bool> separates_;
  std::vector<Crest> crests_;
  std::vector<std::int32_t> crest_places_;  ///< per side
  bool converts_ = false;

  // Kept from call to call, to save time.
  mutable std::array<std::array<Streams, 2>, 2>
      streams_;  ///< leaving and entering, by the way that they cross
  mutable std::vector<Exchange> exchanges_;
  mutable std::vector<double> kept_;
  mutable std::vector<double> projected_;  ///< per direction, the share placed so far
  mutable std::vector<Transfer> straight_;
};

}  // namespace

std::unique_ptr<EdgeCoupling> make_ridge_coupling(const Propagation& propagation) {
  if (!propagation.structure().has_ridges) return nullptr;
  return std::make_unique<RidgeCoupling>(propagation,
                                         Ridges(propagation.structure(), propagation.omega()));
}

}  // namespace rayflow
