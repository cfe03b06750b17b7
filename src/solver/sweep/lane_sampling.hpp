// What one block of directions leaves in a triangle or a plain quad, in vector instructions.
#pragma once

#include "solver/sweep/transit_table.hpp"

namespace rayflow {

/// Each array has `width` lanes, or that many for each side.
struct LaneField {
  const Shape<double>* shape = nullptr;
  int sides = 0;
  int width = 0;
  const double* cosines = nullptr;
  const double* sines = nullptr;
  const double* attenuations = nullptr;
  const double* inflows = nullptr;  ///< W, per side
};

/// The power integrated along the rays, W m.
void find_tracks(const LaneField& field, double* tracks);

/// W, per side.
void find_outflows(const LaneField& field, double* outflows);

/// The power per width, W/m, at a point given from the first corner.
void find_fluxes(const LaneField& field, Vec2 point, double* fluxes);

}  // namespace rayflow
