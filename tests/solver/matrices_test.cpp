// The sweep in each instruction set and block size, against the matrix with every entry stored.
#include <boost/test/unit_test.hpp>

#include "../support/folded_shell.hpp"
#include "parallel/runtime.hpp"
#include "solver/aij_matrix.hpp"
#include "solver/compact_matrix.hpp"
#include "solver/krylov.hpp"
#include "targets.hpp"

namespace rayflow {
namespace {

/// Couples two far sides, one of them to itself as well, and loses a fifth of what it takes.
Hub lossy_hub() {
  Hub hub{.terminals = {{0}, {1}},
          .intakes = {{41, {0.5, 0.3, 0.2}, 0, 0},
                      {44, {0.2, 0.1, 0.6}, 0, 0},
                      {44, {0.3, 0.3, 0.3}, 1, 1},
                      {150, {0.9, 0.4, 0.1}, 1, 1}}};
  for (int i = 0; i < 36; ++i) hub.shares.push_back(0.8 * (1 + i % 6) / 21);
  return hub;
}

/// This rank's part of the solution, by task, element and lane; then what the hub takes.
std::vector<double> solve(const Subdomain& subdomain, TransportMatrix& matrix,
                          const SourceVector& sources) {
  matrix.set_sources(sources);
  const Solution solution = solve_system(subdomain.comm(), matrix, {.tolerance = 1e-12});
  const std::size_t lanes = std::size_t(subdomain.strip_count()) * subdomain.width();
  std::vector<double> powers(lanes + 6);
  const auto keep = [&](const FacetField& field) {
    const Task task{field.facet, subdomain.blocking().block_of(field.directions.first)};
    for (int element = 0; element < subdomain.space().elements_round(task.facet); ++element) {
      const std::int32_t strip =
          subdomain.first_strip(subdomain.local_facet(task.facet), task.block) + element;
      std::copy_n(field.at(element, 0), field.directions.count * field.waves,
                  &powers[strip * subdomain.width()]);
    }
  };
  BOOST_CHECK_SMALL(matrix.visit(solution.values, keep, std::span(powers).subspan(lanes)), 1e-11);
  return powers;
}

void check_kernels(const Communicator& comm, const Propagation& propagation, int directions,
                   std::optional<double> element_size = std::nullopt) {
  const Structure& structure = propagation.structure();
  const Partition partition =
      partition_facets(comm, structure, std::vector(structure.regions.size(), true), element_size);
  const PhaseSpace space(structure.surface, propagation.wave_count(),
                         Directions(directions, 0, Projection::linear), element_size);
  const Subdomain subdomain(comm, space, partition, propagation.hubs());
  SourceVector sources(subdomain);
  sources.add(
      std::array{Inflow{space.port(40, 0), space.entering(40).first, 0, 1.0 / comm.size()}});
  sources.add_taken(std::vector(propagation.hubs().channel_count(), 0.01 / comm.size()));
  AijMatrix stored(subdomain, propagation);
  const std::vector<double> expected = solve(subdomain, stored, sources);

  const auto check_solution = [&](TransportMatrix& matrix) {
    const std::vector<double> powers = solve(subdomain, matrix, sources);
    double difference = 0;
    double total = 0;
    for (std::size_t i = 0; i < powers.size(); ++i) {
      difference += std::abs(powers[i] - expected[i]);
      total += expected[i];
    }
    BOOST_CHECK_GT(comm.sum(total), 2);
    BOOST_CHECK_SMALL(comm.sum(difference), 1e-9);
  };
  testing::for_each_target([&] {
    CompactMatrix compact(subdomain, propagation, Pooling::by_direction);
    check_solution(compact);
    // A fault in the sweep of floats would have made the solve fall back on doubles.
    BOOST_CHECK(compact.use_double_precision());
  });

  CompactMatrix by_block(subdomain, propagation, Pooling::by_block);
  check_solution(by_block);
  by_block.strengthen();
  check_solution(by_block);
  if (directions > 7) return;
  BOOST_REQUIRE(stored.factorise());
  const std::int64_t before = stored.sweeps();
  check_solution(stored);
  BOOST_CHECK_LE(stored.sweeps() - before, 6);
}

BOOST_AUTO_TEST_CASE(every_kernel_solves_the_stored_matrix) {
  const Runtime runtime;
  const Communicator comm(MPI_COMM_WORLD);
  const Structure bending =
      testing::folded_shell({.waves = WaveModel::bending, .curvature = CurvatureModel::threshold});
  const Structure ridged = testing::folded_shell({.curvature = CurvatureModel::scatter});
  double attenuation = 0.2;  // rises through the reach of each of the kernel's series
  for (const int directions : {7, 18, 40, 90, 200}) {
    attenuation *= 2.3;
    check_kernels(comm, testing::at_9_khz(bending, attenuation), 4 * directions + 1);
    check_kernels(comm, testing::at_9_khz(ridged, attenuation, {lossy_hub()}), directions);
  }
  check_kernels(comm, testing::at_9_khz(ridged, 1, {lossy_hub()}), 16, 0.03);
}

}  // namespace
}  // namespace rayflow
