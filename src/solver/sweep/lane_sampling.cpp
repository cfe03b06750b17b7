// Highway compiles this file once for each instruction set, and picks one at run time.
#include "solver/sweep/lane_sampling.hpp"

#include <algorithm>
#include <array>

#include "transport/field_sampler.hpp"

// clang-format off
#include "solver/sweep/targets.hpp"
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "solver/sweep/lane_sampling.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>
#include "solver/sweep/crossing-inl.hpp"
// clang-format on

HWY_BEFORE_NAMESPACE();
namespace rayflow::HWY_NAMESPACE {
namespace {

using Closed = Crossings<double>;
using Vector = Closed::Vector;
constexpr Closed::Tag tag{};
constexpr int lanes = int(hn::MaxLanes(tag));

HWY_INLINE Closed::Rays rays_of(const LaneField& field, int lane) {
  return {hn::LoadU(tag, field.cosines + lane), hn::LoadU(tag, field.sines + lane),
          hn::LoadU(tag, field.attenuations + lane)};
}

HWY_INLINE Vector inflow_of(const LaneField& field, int side, int lane) {
  return hn::LoadU(tag, field.inflows + side * field.width + lane);
}

HWY_INLINE std::array<Vector, 4> quad_inflows(const LaneField& field, int lane) {
  return {inflow_of(field, 0, lane), inflow_of(field, 1, lane), inflow_of(field, 2, lane),
          inflow_of(field, 3, lane)};
}

HWY_INLINE Vector triangle_inflow(const LaneField& field, int lane) {
  return inflow_of(field, 0, lane) + inflow_of(field, 1, lane) + inflow_of(field, 2, lane);
}

/// decay<0> of each lane.
HWY_INLINE Vector survival(Vector z, Decay decay) {
  return decay == Decay::slight ? Closed::series<short_series_terms, 0>(z)
                                : Closed::strong_decay(z);
}

/// The damped length of a tube whose rays have all lengths from zero to `length`.
HWY_INLINE Vector wedge_track(Vector length, const Closed::Rays& rays, Decay decay) {
  const Vector z = rays.attenuations * length;
  const Vector slight = Closed::series<short_series_terms, 2>(z);
  if (decay == Decay::slight) return length * slight;
  const Vector limit = hn::Set(tag, short_series_limit);
  return length *
         hn::IfThenElse(z < limit, slight,
                        (hn::Set(tag, 1) - Closed::strong_mean_decay(z)) / hn::Max(z, limit));
}

/// Each tube of a triangle runs from a corner to the longest chord, so they can be taken as one.
HWY_INLINE Vector triangle_tracks(const LaneField& field, int lane) {
  const Shape<double>& shape = *field.shape;
  const Closed::Rays rays = rays_of(field, lane);
  Vector widths = hn::Zero(tag);
  for (int side = 0; side < 3; ++side)
    widths += hn::Abs(Closed::width(Closed::span(shape, side), rays));
  return triangle_inflow(field, lane) *
         wedge_track(hn::Set(tag, 2 * shape.corners[0]) / widths, rays, shape.decay);
}

/// The factors are those of RayTube::damped_length.
HWY_INLINE Vector quad_tracks(const LaneField& field, int lane) {
  const Decay decay = field.shape->decay;
  const Closed::Rays rays = rays_of(field, lane);
  const Closed::Tubes tubes = Closed::cut_quad(*field.shape, rays);
  const Vector shortest = hn::Min(tubes.right_length, tubes.left_length);
  const Vector depth = rays.attenuations * shortest;
  const Vector middle =
      shortest * Closed::mean_decay(depth, decay) +
      survival(depth, decay) *
          wedge_track(hn::Abs(tubes.right_length - tubes.left_length), rays, decay);
  std::array<Vector, 4> tracks = quad_inflows(field, lane);
  Closed::carry(tubes,
                {wedge_track(tubes.right_length, rays, decay),
                 wedge_track(tubes.left_length, rays, decay), middle},
                tracks);
  return tracks[0] + tracks[1] + tracks[2] + tracks[3];
}

}  // namespace

void tracks_of(const LaneField& field, double* tracks) {
  for (int lane = 0; lane < field.width; lane += lanes) {
    hn::StoreU(field.sides == 3 ? triangle_tracks(field, lane) : quad_tracks(field, lane), tag,
               tracks + lane);
  }
}

void outflows_of(const LaneField& field, double* outflows) {
  const Shape<double>& shape = *field.shape;
  for (int lane = 0; lane < field.width; lane += lanes) {
    std::array<Vector, 4> powers{};
    if (field.sides == 3) {
      const auto three = Closed::cross_triangle<3>(
          {Closed::span(shape, 0), Closed::span(shape, 1), Closed::span(shape, 2)},
          hn::Set(tag, shape.corners[0]), shape.decay, rays_of(field, lane),
          triangle_inflow(field, lane));
      for (int side = 0; side < 3; ++side) powers[side] = three[side];
    } else {
      powers = quad_inflows(field, lane);
      Closed::cross_quad(shape, rays_of(field, lane), powers);
    }
    for (int side = 0; side < field.sides; ++side)
      hn::StoreU(powers[side], tag, outflows + side * field.width + lane);
  }
}

/// Followed back from the point, a ray first meets the side through which it came.
void fluxes_of(const LaneField& field, Vec2 point, double* fluxes) {
  const Shape<double>& shape = *field.shape;
  std::array<double, 4> lengths{};
  std::array<double, 4> areas{};  // the length times the point's height over the side
  for (int side = 0; side < field.sides; ++side) {
    const Vec2 span{shape.x[side], shape.y[side]};
    lengths[side] = std::sqrt(dot(span, span));
    areas[side] = std::max(cross(span, point), 0.0);
    point = point - span;
  }
  for (int lane = 0; lane < field.width; lane += lanes) {
    const Closed::Rays rays = rays_of(field, lane);
    Vector area = hn::Set(tag, 1);  // over the width, it is the way back
    Vector width = hn::Zero(tag);
    Vector breadth = area;
    Vector power = width;
    for (int side = 0; side < field.sides; ++side) {
      const Vector own = hn::Neg(Closed::width(Closed::span(shape, side), rays));
      const Vector own_area = hn::Set(tag, areas[side]);
      const auto nearer = hn::And(own > hn::Set(tag, least_probed_sine * lengths[side]),
                                  own_area * width < area * own);
      area = hn::IfThenElse(nearer, own_area, area);
      width = hn::IfThenElse(nearer, own, width);
      breadth =
          hn::IfThenElse(nearer, hn::Max(own, hn::Set(tag, grazing_sine * lengths[side])), breadth);
      power = hn::IfThenElse(nearer, inflow_of(field, side, lane), power);
    }
    const Vector depth =
        hn::IfThenElseZero(width > hn::Zero(tag), rays.attenuations * area / width);
    hn::StoreU(power * survival(depth, shape.decay) / breadth, tag, fluxes + lane);
  }
}

}  // namespace rayflow::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace rayflow {

HWY_EXPORT(tracks_of);
HWY_EXPORT(outflows_of);
HWY_EXPORT(fluxes_of);

void find_tracks(const LaneField& field, double* tracks) {
  HWY_DYNAMIC_DISPATCH(tracks_of)(field, tracks);
}
void find_outflows(const LaneField& field, double* outflows) {
  HWY_DYNAMIC_DISPATCH(outflows_of)(field, outflows);
}
void find_fluxes(const LaneField& field, Vec2 point, double* fluxes) {
  HWY_DYNAMIC_DISPATCH(fluxes_of)(field, point, fluxes);
}

}  // namespace rayflow
#endif
