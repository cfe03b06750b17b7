// Highway compiles this file once for each instruction set, and picks one at run time.
#include "solver/sweep/kernel.hpp"

#include <algorithm>
#include <array>
#include <utility>

// clang-format off
#include "solver/sweep/targets.hpp"
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "solver/sweep/kernel.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>
#include <hwy/cache_control.h>
#include "solver/sweep/crossing-inl.hpp"
// clang-format on

HWY_BEFORE_NAMESPACE();
namespace rayflow::HWY_NAMESPACE {
namespace {

/// The processor does not look far enough ahead in so many lists at once. A prefetch past the end
/// of one is harmless.
HWY_INLINE void prefetch_past(const void* place, std::uintptr_t bytes = 2048) {
  // NOLINTNEXTLINE(performance-no-int-to-ptr)
  hwy::Prefetch(reinterpret_cast<const char*>(reinterpret_cast<std::uintptr_t>(place) + bytes));
}

/// The steps of a sweep, for blocks of `Width` lanes.
template <typename Real, int Width>
class Kernel {
 public:
  static void run(Sweep<Real>& shared, const Step* end) {
    Kernel kernel(shared);  // a local copy can live in registers
    Sweep<Real>& s = kernel.s_;
    while (s.step != end) {
      const Batch batch = *s.batch++;
      for (int i = 0; i < batch.gathers; ++i) kernel.gather(s.inflow + *s.target++, false);
      for (int i = 0; i < batch.mirrored_gathers; ++i) kernel.gather(s.inflow + *s.target++, true);
      for (int i = 0; i < batch.shuffles; ++i) kernel.shuffle_row();
      for (int i = 0; i < batch.sums; ++i) kernel.sum_row();
      Real* inflow = s.inflow;
      for (int i = 0; i < batch.steps; ++i, ++s.step) {
        const Step& step = *s.step;
        prefetch_past(s.step);
        hwy::Prefetch(&kernel.shapes_[s.step[lookahead / 2].facet]);
        const bool plain = s.visitor == nullptr && step.hub_visits == 0 &&
                           (s.sources == nullptr || !s.sources->feeds(step.facet));
        if (!plain) {
          for (int own = 0; own < step.gathers; ++own) {
            kernel.gather(inflow + s.gather->element * Width, s.gather->mirrored);
          }
          finish_inflow(shared, step, inflow);
        }
        kernel.cross(step, inflow, plain);
        inflow += step.elements * Width;
        s.outlet += step.elements;
      }
      for (int i = 0; i < batch.copies; ++i) kernel.copy(*s.copy++);
    }
    s.hub_visit = shared.hub_visit;
    shared = s;
  }

 private:
  using Closed = Crossings<Real>;
  using Vector = typename Closed::Vector;
  static constexpr typename Closed::Tag tag{};
  static constexpr int lanes = int(hn::MaxLanes(tag));
  static constexpr int vectors = Width / lanes;
  using Block = std::array<Vector, vectors>;

  explicit Kernel(const Sweep<Real>& sweep)
      : s_(sweep),
        shapes_(sweep.transit->shapes.data()),
        cosines_(sweep.transit->cosines.data()),
        sines_(sweep.transit->sines.data()),
        attenuations_(sweep.transit->attenuations.data()),
        mix_rows_(sweep.mix_rows->rows.data()) {}

  [[nodiscard]] HWY_INLINE const Real* attenuations_of(const Shape<Real>& shape) const {
    return attenuations_ + shape.region * Width;
  }
  [[nodiscard]] HWY_INLINE typename Closed::Rays rays_of(const Step& step, const Real* attenuations,
                                                         int lane) const {
    return {hn::LoadU(tag, cosines_ + step.block * Width + lane),
            hn::LoadU(tag, sines_ + step.block * Width + lane),
            hn::LoadU(tag, attenuations + lane)};
  }

  /// Loads part of an inflow, and leaves zeros for the next batch.
  static HWY_INLINE Vector take(Real* values) {
    const Vector taken = hn::Load(tag, values);
    hn::Store(hn::Zero(tag), tag, values);
    return taken;
  }

  /// Adds the next gather to a sum.
  HWY_INLINE void gather(Block& sum, bool mirrored) {
    prefetch_past(s_.gather);
    const Gather& coming = s_.gather[lookahead];
    HWY_UNROLL(8)
    for (int lane = 0; lane < Width; lane += 64 / sizeof(Real)) {
      hwy::Prefetch(s_.workspace + coming.address + (lane & coming.reach));
    }

    const Gather& gather = *s_.gather++;
    const Real* values = s_.workspace + gather.address;
    const auto offset = [&](int v) { return v * lanes & gather.reach; };
    const Vector weight = hn::Set(tag, Real(gather.weight));
    const std::uint64_t wanted = ~std::uint64_t{0} >> unsigned(64 - gather.count) << gather.first;
    const auto add_lanes = [&](int v, Vector loaded) HWY_ATTR {
      const std::uint64_t shifted = wanted >> unsigned(v * lanes);
      const std::array<std::uint8_t, 8> bits{std::uint8_t(shifted), std::uint8_t(shifted >> 8U)};
      sum[v] = hn::IfThenElse(hn::LoadMaskBits(tag, bits.data()),
                              hn::MulAdd(weight, loaded, sum[v]), sum[v]);
    };
    if (mirrored) {
      HWY_UNROLL(8)
      for (int v = 0; v < vectors; ++v) {
        add_lanes(v, hn::Reverse(tag, hn::LoadU(tag, values + 1 - lanes - offset(v))));
      }
    } else {
      HWY_UNROLL(8)
      for (int v = 0; v < vectors; ++v) add_lanes(v, hn::LoadU(tag, values + offset(v)));
    }
  }

  HWY_INLINE void gather(Real* target, bool mirrored) {
    Block sum;
    HWY_UNROLL(8)
    for (int v = 0; v < vectors; ++v) sum[v] = hn::Load(tag, target + v * lanes);
    gather(sum, mirrored);
    HWY_UNROLL(8)
    for (int v = 0; v < vectors; ++v) hn::Store(sum[v], tag, target + v * lanes);
  }

  using Words = hn::Rebind<std::uint32_t, typename Closed::Tag>;

  /// Of a row of a mix, from one lane on.
  [[nodiscard]] HWY_INLINE hn::Vec<Words> words_of(std::int32_t row, int lane) const {
    return hn::Load(Words(), &mix_rows_[row].words[lane]);
  }

  [[nodiscard]] HWY_INLINE Vector weights_of(hn::Vec<Words> words, std::int32_t row,
                                             int lane) const {
    const hn::Rebind<float, typename Closed::Tag> floats;
    const auto rounded = hn::BitCast(floats, hn::And(words, hn::Set(Words(), ~MixRow::lane_bits)));
    if constexpr (Closed::is_single) {
      return rounded;
    } else {
      const auto& remainders = s_.mix_rows->remainders[s_.mix_rows->remainders_of[row]];
      return hn::PromoteTo(tag, rounded) + hn::PromoteTo(tag, hn::LoadU(floats, &remainders[lane]));
    }
  }

  /// The lanes of `group` that `words` name.
  static HWY_INLINE Vector shuffled(const Real* group, hn::Vec<Words> words) {
    using Tag = typename Closed::Tag;
    const hn::RebindToSigned<Tag> whole;
    const auto narrow = hn::BitCast(hn::Rebind<std::int32_t, Tag>(),
                                    hn::And(words, hn::Set(Words(), MixRow::lane_bits)));
    hn::Vec<decltype(whole)> indices;
    if constexpr (Closed::is_single) {
      indices = narrow;
    } else {
      indices = hn::PromoteTo(whole, narrow);
    }
    if constexpr (lanes == group_lanes) {
      return hn::TableLookupLanes(hn::LoadU(tag, group), hn::IndicesFromVec(tag, indices));
    } else if constexpr (2 * lanes == group_lanes) {
      const auto last = hn::Set(whole, lanes - 1);
      const auto within = hn::IndicesFromVec(tag, hn::And(indices, last));
      return hn::IfThenElse(hn::RebindMask(tag, indices > last),
                            hn::TableLookupLanes(hn::LoadU(tag, group + lanes), within),
                            hn::TableLookupLanes(hn::LoadU(tag, group), within));
    } else {
      return hn::GatherIndex(tag, group, indices);
    }
  }

  HWY_INLINE const RowGather& next_row_gather() {
    const RowGather& coming = s_.row_gather[lookahead];
    hwy::Prefetch(s_.workspace + coming.address);
    hwy::Prefetch(mix_rows_ + coming.row);
    return *s_.row_gather++;
  }

  HWY_INLINE void shuffle_row() {
    const RowGather& read = next_row_gather();
    const Real* group = s_.workspace + read.address;
    Real* target = s_.inflow + read.target;
    HWY_UNROLL(2)
    for (int lane = 0; lane < group_lanes; lane += lanes) {
      const auto words = words_of(read.row, lane);
      hn::Store(hn::MulAdd(weights_of(words, read.row, lane), shuffled(group, words),
                           hn::Load(tag, target + lane)),
                tag, target + lane);
    }
  }

  HWY_INLINE void sum_row() {
    const RowGather& read = next_row_gather();
    const Real* group = s_.workspace + read.address;
    Vector products = hn::Zero(tag);
    for (int i = 0; i < group_lanes; i += lanes) {
      products = hn::MulAdd(weights_of(words_of(read.row, i), read.row, i),
                            hn::LoadU(tag, group + i), products);
    }
    // A whole vector is stored, since loading one just after storing a part of it is slow.
    const unsigned lane = mix_rows_[read.row].words[0] & MixRow::lane_bits;
    Real* target = s_.inflow + read.target + lane / lanes * lanes;
    const auto wanted = hn::Xor(hn::FirstN(tag, lane % lanes), hn::FirstN(tag, lane % lanes + 1));
    hn::Store(hn::Load(tag, target) + hn::IfThenElseZero(wanted, hn::SumOfLanes(tag, products)),
              tag, target);
  }

  /// Adds the sources, lets the hubs take and give, and shows the result to the visitor.
  static HWY_NOINLINE void finish_inflow(Sweep<Real>& s, const Step& step, Real* inflow) {
    const Subdomain& subdomain = *s.subdomain;
    if (s.sources != nullptr && s.sources->feeds(step.facet)) {
      const std::int32_t first = subdomain.first_strip(step.facet, step.block);
      for (int element = 0; element < step.elements; ++element) {
        const double* source = s.sources->at(first + element);
        for (int lane = 0; source != nullptr && lane < Width; ++lane) {
          inflow[element * Width + lane] += Real(s.source_scale * source[lane]);
        }
      }
    }
    const std::span visits(std::exchange(s.hub_visit, s.hub_visit + step.hub_visits),
                           step.hub_visits);
    for (int lane = 0; !visits.empty() && lane < Width; lane += lanes)
      meet_hubs(s, visits, step.block, lane, inflow);
    if constexpr (!Closed::is_single) {
      if (s.visitor == nullptr) return;
      (*s.visitor)({subdomain.facets()[step.facet], subdomain.directions_of(step.block),
                    subdomain.blocking().waves, inflow, Width});
    }
  }

  static HWY_INLINE void meet_hubs(const Sweep<Real>& s, std::span<const HubVisit> visits,
                                   int block, int lane, Real* inflow) {
    const TransitTable<Real>& table = *s.transit;
    const auto load = [&](const std::vector<Real>& values, int row)
                          HWY_ATTR { return hn::LoadU(tag, &values[row * Width + lane]); };
    Vector arrived = hn::Zero(tag);
    int element = -1;
    for (const HubVisit& visit : visits) {
      Real* values = inflow + visit.element * Width + lane;
      if (std::exchange(element, visit.element) != visit.element) arrived = hn::Load(tag, values);
      Vector share = hn::Zero(tag);
      for (int wave = 0; wave < max_waves; ++wave) {
        share =
            hn::MulAdd(hn::Set(tag, Real(visit.share[wave])), load(table.wave_masks, wave), share);
      }
      const Vector breadth =
          hn::MulSub(load(table.sines, block), hn::Set(tag, Real(visit.span.x)),
                     load(table.cosines, block) * hn::Set(tag, Real(visit.span.y)));
      const Vector given = hn::ZeroIfNegative(breadth) * load(table.weights, block) *
                           hn::LoadU(tag, s.given + visit.gives * Width + lane);
      Real* taken = s.taken + visit.takes * Width + lane;
      hn::StoreU(hn::MulAdd(share, arrived, hn::LoadU(tag, taken)), tag, taken);
      hn::Store(hn::MulAdd(share, given - arrived, hn::Load(tag, values)), tag, values);
    }
  }

  /// A plain step has yet to make its own gathers.
  HWY_INLINE void cross(const Step& step, Real* inflow, bool plain) {
    if (step.crossing == Crossing::quad_to_two) return cross_quad_to_two(step, inflow);
    if (step.crossing == Crossing::quad) return cross_quad(step, inflow);
    if (step.crossing == Crossing::stored) return cross_stored(step, inflow);
    Block sum{};
    if (plain && step.gathers > 0) {
      for (int left = step.gathers; left > 0; --left) gather(sum, s_.gather->mirrored);
    } else {
      HWY_UNROLL(8)
      for (int v = 0; v < vectors; ++v) {
        Real* first = inflow + v * lanes;
        sum[v] = take(first) + take(first + Width) + take(first + 2 * Width);
      }
    }
    if (step.crossing == Crossing::triangle_to_one) return cross_triangle<1>(step, sum);
    if (step.crossing == Crossing::triangle_to_two) return cross_triangle<2>(step, sum);
    cross_triangle<3>(step, sum);
  }

  template <int Exits>
  HWY_INLINE void cross_triangle(const Step& step, const Block& inflow) const {
    const Shape<Real>& shape = shapes_[step.facet];
    std::array<typename Closed::Span, Exits> exits;
    std::array<Real*, Exits> outflows{};
    HWY_UNROLL(3)
    for (int i = 0, side = step.first_exit; i < Exits; ++i, side = side == 2 ? 0 : side + 1) {
      exits[i] = Closed::span(shape, side);
      outflows[i] = s_.workspace + s_.outlet[side];
    }
    const Vector double_area = hn::Set(tag, shape.corners[0]);
    const Decay decay = shape.decay;
    const Real* attenuations = attenuations_of(shape);
    HWY_UNROLL(8)
    for (int lane = 0; lane < Width; lane += lanes) {
      const auto powers = Closed::template cross_triangle<Exits>(
          exits, double_area, decay, rays_of(step, attenuations, lane), inflow[lane / lanes]);
      for (int i = 0; i < Exits; ++i) hn::Store(powers[i], tag, outflows[i] + lane);
    }
  }

  HWY_INLINE void cross_quad_to_two(const Step& step, Real* inflow) const {
    const Shape<Real>& shape = shapes_[step.facet];
    const unsigned first = step.first_exit;
    HWY_UNROLL(1)
    for (int lane = 0; lane < Width; lane += lanes) {
      std::array powers{take(inflow + (first + 2) % 4 * Width + lane),
                        take(inflow + (first + 3) % 4 * Width + lane)};
      Closed::cross_quad_to_two(shape, first, rays_of(step, attenuations_of(shape), lane), powers);
      hn::Store(powers[0], tag, s_.workspace + s_.outlet[first] + lane);
      hn::Store(powers[1], tag, s_.workspace + s_.outlet[(first + 1) % 4] + lane);
    }
  }

  HWY_INLINE void cross_quad(const Step& step, Real* inflow) const {
    const Shape<Real>& shape = shapes_[step.facet];
    HWY_UNROLL(1)
    for (int v = 0; v < vectors; ++v) {
      std::array<Vector, 4> powers;
      for (int side = 0; side < 4; ++side) powers[side] = take(inflow + side * Width + v * lanes);
      Closed::cross_quad(shape, rays_of(step, attenuations_of(shape), v * lanes), powers);
      for (int side = 0; side < 4; ++side) {
        hn::Store(powers[side], tag, s_.workspace + s_.outlet[side] + v * lanes);
      }
    }
  }

  HWY_INLINE void cross_stored(const Step& step, Real* inflow) {
    for (const std::int32_t outlet : std::span(s_.outlet, step.elements)) {
      if (outlet == unread) continue;
      Block sum{};
      for (int left = *s_.entry_count++; left > 0; --left, s_.share += Width) {
        prefetch_past(s_.share);
        const Real* values = inflow + *s_.entry++ * Width;
        HWY_UNROLL(8)
        for (int v = 0; v < vectors; ++v) {
          sum[v] = hn::MulAdd(hn::LoadU(tag, s_.share + v * lanes),
                              hn::Load(tag, values + v * lanes), sum[v]);
        }
      }
      HWY_UNROLL(8)
      for (int v = 0; v < vectors; ++v) hn::Store(sum[v], tag, s_.workspace + outlet + v * lanes);
    }
    std::fill_n(inflow, step.elements * Width, Real{0});
  }

  HWY_INLINE void copy(const Copy& copy) const {
    hwy::Prefetch(s_.workspace + (&copy)[lookahead / 2].to);
    const Real* from = s_.workspace + copy.from;
    Real* to = s_.workspace + copy.to;
    for (int i = 0; i < group_lanes; i += lanes) {
      hn::BlendedStore(hn::LoadU(tag, from + i), hn::FirstN(tag, std::max(copy.count - i, 0)), tag,
                       to + i);
    }
  }

  Sweep<Real> s_;
  const Shape<Real>* shapes_;
  const Real* cosines_;
  const Real* sines_;
  const Real* attenuations_;
  const MixRow* mix_rows_;
};

template <typename Real>
void advance_steps(Sweep<Real>& sweep, const Step* end) {
  switch (sweep.subdomain->width()) {
    case Blocking::narrowest:
      return Kernel<Real, Blocking::narrowest>::run(sweep, end);
    case Blocking::widest:
      return Kernel<Real, Blocking::widest>::run(sweep, end);
    default:
      return Kernel<Real, Blocking::widest / 2>::run(sweep, end);
  }
}

}  // namespace

void advance_floats(Sweep<float>& sweep, const Step* end) {
  advance_steps(sweep, end);
}
void advance_doubles(Sweep<double>& sweep, const Step* end) {
  advance_steps(sweep, end);
}

}  // namespace rayflow::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
#include "solver/sweep/flush_to_zero.hpp"

namespace rayflow {

HWY_EXPORT(advance_floats);
HWY_EXPORT(advance_doubles);

void advance(Sweep<float>& sweep, const Step* end) {
  const FlushToZero flush;
  HWY_DYNAMIC_DISPATCH(advance_floats)(sweep, end);
}
void advance(Sweep<double>& sweep, const Step* end) {
  HWY_DYNAMIC_DISPATCH(advance_doubles)(sweep, end);
}

}  // namespace rayflow
#endif
