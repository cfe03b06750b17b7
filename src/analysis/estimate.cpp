#include "analysis/estimate.hpp"

#include <limits>

#include "analysis/reference_methods.hpp"
#include "analysis/resolution.hpp"
#include "analysis/transport_operator.hpp"
#include "parallel/memory.hpp"
#include "solver/coarse/aggregates.hpp"

namespace rayflow {
namespace {

constexpr double mebibyte = 1 << 20;

// Bytes, fitted to the peak resident size of runs.
constexpr double program_bytes = 48 * mebibyte;
constexpr double bytes_per_side = 260;
constexpr double bytes_per_strip = 110;
constexpr double bytes_per_unknown = 1.5;
constexpr double bytes_per_traced_unknown = 4;
constexpr double bytes_per_stored_lane = 30;
constexpr double bytes_per_spanned_lane = 1.5;
constexpr double bytes_per_scattered_unknown = 100;
constexpr double bytes_per_mirrored_unknown = 100;
constexpr double bytes_per_pool = 450;  ///< of the coarse system
constexpr double bytes_per_aij_unknown = 125;

/// This rank's share of the discretisation, counted without building it.
struct RankSize {
  double ports = 0;
  double stored_ports = 0;      ///< of facets other than plain triangles and quads
  double stored_pairs = 0;      ///< of ports of one such facet
  double scattering_ports = 0;  ///< each counted once for every side that it scatters to
  double mirroring_ports = 0;   ///< that scatter bending waves alone
};

RankSize size_of_rank(const Problem& problem, const Partition& partition) {
  const Surface& surface = problem.propagation.surface();
  RankSize size;
  for (const std::int32_t index : partition.facets) {
    const Facet& facet = surface.facets[index];
    double elements = 0;
    for (std::int32_t side = facet.first_side; side < facet.end_side(); ++side) {
      const std::int32_t edge = surface.sides[side].edge;
      const double count = elements_along(surface, edge, problem.resolution.element_size);
      elements += count;
      const int last_wave = problem.propagation.wave_count() - 1;
      const EdgeCoupling& coupling = problem.propagation.coupling(edge);
      if (coupling.passage(side, last_wave) == Passage::none) {
        size.scattering_ports += count * surface.edges[edge].side_count;
      } else if (coupling.passage(side, bending) == Passage::none) {
        size.mirroring_ports += count;
      }
    }
    size.ports += elements;
    if (elements <= 4) continue;
    size.stored_ports += elements;
    size.stored_pairs += square(elements);
  }
  return size;
}

}  // namespace

Estimate estimate_solve(const Problem& problem, const Partition& partition) {
  const Communicator& comm = problem.comm;
  const Resolution& resolution = problem.resolution;
  const Surface& surface = problem.propagation.surface();
  const Place& place = problem.input.analysis.place;
  const int waves = problem.propagation.wave_count();
  Estimate estimate{resolution};
  const double held = program_bytes + bytes_per_side * surface.side_count();
  double bytes = held;
  const bool delta = problem.input.analysis.method == Method::delta;
  const char* fix = "use fewer directions, a larger element_size, or more nodes";
  if (problem.input.analysis.method == Method::legendre) {
    const LegendreSize size = size_legendre(problem);
    estimate.unknowns = size.unknowns;
    bytes += size.bytes;
    fix = "use a lower order, a larger element_size, or more nodes";
  }
  if (delta) {
    estimate.compact = TransportOperator::uses_compact_matrix(problem.input.solver);
    const RankSize size = size_of_rank(problem, partition);
    const Blocking blocking(resolution.directions, waves);
    const double half = waves * resolution.directions / 2.0;  // the unknowns of a port
    const double strips = size.ports * blocking.count;
    bytes += bytes_per_strip * strips + bytes_per_scattered_unknown * size.scattering_ports * half +
             bytes_per_mirrored_unknown * size.mirroring_ports * half;
    if (estimate.compact) {
      const double pools = 2 * half * double(partition.facets.size()) / aggregate_size(surface);
      bytes += bytes_per_unknown * size.ports * half + bytes_per_pool * pools +
               blocking.width * (bytes_per_stored_lane * size.stored_ports * blocking.count +
                                 bytes_per_spanned_lane * size.stored_pairs);
    } else {
      bytes += bytes_per_aij_unknown * size.ports * half;
    }
    if (resolution.traced_path > 0) bytes += bytes_per_traced_unknown * half * size.ports;

    const double ports = PhaseSpace::count_ports(surface, resolution.element_size);
    constexpr double most_local = std::numeric_limits<std::int32_t>::max();
    // The compact matrix indexes only the lagged unknowns, and the other one also a rank's entries.
    const double indexed = estimate.compact
                               ? ports * half / 4
                               : std::max(ports * half, 5 * comm.max(size.ports) * half);
    if (indexed > double(PETSC_MAX_INT)) {
      refuse(place,
             "{:.3g} unknowns are more than this PETSc's {}-bit indices can count; use fewer "
             "directions, a larger element_size, or a PETSc with 64-bit indices",
             ports * half, 8 * sizeof(PetscInt));
    }
    if (ports > most_local || comm.max(strips) > most_local / 2) {
      refuse(place, "{:.3g} unknowns are too many for {} ranks; {}", ports * half, comm.size(),
             fix);
    }
  }

  estimate.bytes_per_rank = comm.max(bytes);
  if (delta) {
    estimate.unknowns =
        PhaseSpace(surface, waves, make_directions(problem.input.analysis, resolution),
                   resolution.element_size)
            .unknowns();
  }
  if (const auto shortage = memory_shortage(comm, bytes, held)) {
    throw BeyondMemory(located(place, fmt::format("{}; {}", *shortage, fix)), estimate);
  }
  return estimate;
}

}  // namespace rayflow
