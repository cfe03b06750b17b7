// The transit of triangles and quads in closed form, for a vector of directions at a time.
// Highway includes this file once for each instruction set, so it has no ordinary guard.
#if defined(RAYFLOW_CROSSING_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef RAYFLOW_CROSSING_INL
#undef RAYFLOW_CROSSING_INL
#else
#define RAYFLOW_CROSSING_INL
#endif

// clang-format off
#include <hwy/highway.h>
#include <hwy/contrib/math/math-inl.h>
// clang-format on

#include <array>

#include "solver/sweep/transit_table.hpp"
#include "transport/decay.hpp"

HWY_BEFORE_NAMESPACE();
namespace rayflow::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

template <typename Real>
struct Crossings {
  using Tag = hn::CappedTag<Real, group_lanes>;
  using Vector = hn::Vec<Tag>;
  static constexpr Tag tag{};
  static constexpr bool is_single = sizeof(Real) == sizeof(float);
  static constexpr int slight_terms = is_single ? 4 : short_series_terms;

  /// One vector of lanes of a block.
  struct Rays {
    Vector cosines, sines, attenuations;
  };

  /// A side, from its start to its end.
  struct Span {
    Vector x, y;
  };
  static HWY_INLINE Span span(const Shape<Real>& shape, unsigned side) {
    return {hn::Set(tag, shape.x[side]), hn::Set(tag, shape.y[side])};
  }

  /// How wide a side looks to the rays: positive where they leave by it.
  static HWY_INLINE Vector width(const Span& side, const Rays& rays) {
    return hn::MulSub(rays.cosines, side.y, rays.sines * side.x);
  }

  /// The series of decay<Order>.
  template <int Terms, int Order = 1>
  static HWY_INLINE Vector series(Vector z) {
    Vector sum = hn::Set(tag, Real(inverse_factorials[Order + Terms - 1]));
    HWY_UNROLL(8)
    for (int k = Terms - 2; k >= 0; --k) {
      sum = hn::NegMulAdd(z, sum, hn::Set(tag, Real(inverse_factorials[Order + k])));
    }
    return sum;
  }
  static HWY_NOINLINE Vector strong_mean_decay(Vector z) {
    const Vector depth = hn::Max(z, hn::Set(tag, Real(1e-20)));
    return hn::Neg(hn::Expm1(tag, hn::Neg(hn::Min(depth, hn::Set(tag, Real(60)))))) / depth;
  }
  static HWY_NOINLINE Vector strong_decay(Vector z) {
    return hn::Exp(tag, hn::Neg(hn::Min(z, hn::Set(tag, Real(is_single ? 80 : 700)))));
  }

  /// decay<1> of each lane.
  static HWY_INLINE Vector mean_decay(Vector z, Decay decay) {
    if (decay == Decay::slight) return series<slight_terms>(z);
    if (is_single && decay == Decay::moderate) return series<short_series_terms>(z);
    return strong_mean_decay(z);
  }

  /// Each exit of a triangle takes a share of the whole inflow in proportion to its width. The
  /// sides are those that all rays leave by, or else all three.
  template <int Exits>
  static HWY_INLINE std::array<Vector, Exits> cross_triangle(const std::array<Span, Exits>& sides,
                                                             Vector double_area, Decay decay,
                                                             const Rays& rays, Vector inflow) {
    std::array<Vector, Exits> widths;
    for (int i = 0; i < Exits; ++i) widths[i] = width(sides[i], rays);
    for (int i = 0; Exits == 3 && i < Exits; ++i) widths[i] = hn::ZeroIfNegative(widths[i]);
    Vector whole = widths[0];
    for (int i = 1; i < Exits; ++i) whole += widths[i];
    const Vector inverse = hn::Set(tag, 1) / whole;
    const Vector outflow = inflow * mean_decay(rays.attenuations * double_area * inverse, decay);
    for (Vector& part : widths) part = Exits == 1 ? outflow : outflow * inverse * part;
    return widths;
  }

  /// One for each tube of a quad.
  struct Factors {
    Vector right, left, middle;
  };
  /// What is left of their power. A depth is the attenuation times a corner tube's longest ray.
  static HWY_INLINE Factors survivals(Vector right_depth, Vector left_depth, Decay decay) {
    const Vector right = mean_decay(right_depth, decay);
    const Vector left = mean_decay(left_depth, decay);
    const Vector shortest = hn::Min(right_depth, left_depth);
    const Vector over_shortest =
        decay == Decay::strong ? strong_decay(shortest)
                               : hn::NegMulAdd(shortest, hn::Max(right, left), hn::Set(tag, 1));
    return {right, left, over_shortest * mean_decay(hn::Abs(right_depth - left_depth), decay)};
  }

  /// For rays that all leave by side `first` and the next. Replaces the inflows of the two sides
  /// after those by the outflows.
  static HWY_INLINE void cross_quad_to_two(const Shape<Real>& shape, unsigned first,
                                           const Rays& rays, std::array<Vector, 2>& powers) {
    const Vector right_exit = width(span(shape, first), rays);
    const Vector left_exit = width(span(shape, (first + 1) % 4), rays);
    const Vector left_entry = hn::Neg(width(span(shape, (first + 2) % 4), rays));
    const Vector right_entry = hn::Neg(width(span(shape, (first + 3) % 4), rays));
    const Vector right_wider = hn::Set(tag, 1) / hn::Max(right_entry, right_exit);
    const Vector left_wider = hn::Set(tag, 1) / hn::Max(left_entry, left_exit);
    const auto [right, left, middle] = survivals(
        rays.attenuations * hn::Set(tag, shape.corners[(first + 3) % 4]) * right_wider,
        rays.attenuations * hn::Set(tag, shape.corners[(first + 1) % 4]) * left_wider, shape.decay);
    // What enters beside a corner and leaves beside it; the rest crosses to the opposite side.
    const Vector round_right = powers[1] * right_exit * right_wider;
    const Vector round_left = powers[0] * left_exit * left_wider;
    powers = {hn::MulAdd(round_right, right, (powers[0] - round_left) * middle),
              hn::MulAdd(round_left, left, (powers[1] - round_right) * middle)};
  }

  /// The tubes of a quad for any rays, as in Transit::cut_quad.
  struct Tubes {
    std::array<hn::Mask<Tag>, 4> leaves;
    std::array<Vector, 4> widths;   ///< of the sides, without their signs
    std::array<Vector, 4> corners;  ///< the width of the tube at each side's end, if there is one
    Vector right_length, left_length;
  };

  static HWY_INLINE Tubes cut_quad(const Shape<Real>& shape, const Rays& rays) {
    const Vector zero = hn::Zero(tag);
    std::array<Vector, 4> widths;  // without their signs
    std::array<hn::Mask<Tag>, 4> leaves;
    HWY_UNROLL(4)
    for (int i = 0; i < 4; ++i) {
      // Rounding may have a grazing ray leave where power enters, so such a side counts as an
      // entry.
      const Vector least = hn::Set(
          tag, Real(is_single ? 1e-6 : 1e-14) * (std::abs(shape.x[i]) + std::abs(shape.y[i])));
      const Vector signed_width = width(span(shape, i), rays);
      leaves[i] = signed_width > least;
      widths[i] = hn::Max(hn::Abs(signed_width), least);
    }

    // The tube at each outermost corner: the one on the right leads from a side to the next.
    std::array<Vector, 4> tubes;
    std::array<Vector, 2> areas{zero, zero};
    std::array<Vector, 2> wider{widths[0], widths[0]};
    HWY_UNROLL(4)
    for (int i = 0; i < 4; ++i) {
      const int next = (i + 1) % 4;
      const std::array outermost{hn::AndNot(leaves[i], leaves[next]),
                                 hn::AndNot(leaves[next], leaves[i])};
      tubes[i] =
          hn::IfThenElseZero(hn::Or(outermost[0], outermost[1]), hn::Min(widths[i], widths[next]));
      HWY_UNROLL(2)
      for (int end = 0; end < 2; ++end) {
        areas[end] = hn::IfThenElse(outermost[end], hn::Set(tag, shape.corners[i]), areas[end]);
        wider[end] = hn::IfThenElse(outermost[end], hn::Max(widths[i], widths[next]), wider[end]);
      }
    }
    return {leaves, widths, tubes, areas[0] / wider[0], areas[1] / wider[1]};
  }

  /// Replaces the inflows of the four sides by what the tubes bring to each, times their factors.
  static HWY_INLINE void carry(const Tubes& tubes, const Factors& factors,
                               std::array<Vector, 4>& powers) {
    std::array<Vector, 4> per_width;
    HWY_UNROLL(4)
    for (int i = 0; i < 4; ++i)
      per_width[i] = hn::IfThenZeroElse(tubes.leaves[i], powers[i] / tubes.widths[i]);
    HWY_UNROLL(4)
    for (int i = 0; i < 4; ++i) {
      const int next = (i + 1) % 4;
      const int opposite = (i + 2) % 4;
      const int before = (i + 3) % 4;
      const Vector rest = tubes.widths[opposite] - tubes.corners[next] - tubes.corners[opposite];
      Vector sum = hn::ZeroIfNegative(rest) * per_width[opposite] * factors.middle;
      sum = hn::MulAdd(tubes.corners[before] * per_width[before], factors.right, sum);
      sum = hn::MulAdd(tubes.corners[i] * per_width[next], factors.left, sum);
      powers[i] = hn::IfThenElseZero(tubes.leaves[i], sum);
    }
  }

  /// Replaces the inflows of the four sides by their outflows.
  static HWY_INLINE void cross_quad(const Shape<Real>& shape, const Rays& rays,
                                    std::array<Vector, 4>& powers) {
    const Tubes tubes = cut_quad(shape, rays);
    carry(tubes,
          survivals(rays.attenuations * tubes.right_length, rays.attenuations * tubes.left_length,
                    shape.decay),
          powers);
  }
};

}  // namespace rayflow::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
