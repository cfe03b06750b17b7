// The vector sampler in each instruction set, against the one that cuts every facet into tubes.
#include <boost/test/unit_test.hpp>
#include <random>

#include "../support/folded_shell.hpp"
#include "solver/block_sampler.hpp"
#include "targets.hpp"

namespace rayflow {
namespace {

/// Two in each facet, off its centre.
Probes probes_in(const Surface& surface) {
  std::vector<Spot> spots;
  for (std::int32_t facet = 0; facet < surface.facet_count(); ++facet) {
    const auto sides = surface.sides_of(facet);
    spots.push_back({facet, 0.21 * sides[0].at(0.37)});
    spots.push_back({facet, 0.93 * sides[2].at(0.61)});
  }
  return {surface, std::move(spots)};
}

/// Gives the sampler seeded random powers in all the directions that enter.
Tally sample(const Subdomain& subdomain, const Propagation& propagation, auto sampler) {
  const PhaseSpace& space = subdomain.space();
  const Probes probes = probes_in(space.surface());
  Tally tally(propagation, probes.size());
  std::mt19937 random(3);
  for (std::int32_t index = 0; index < subdomain.task_count(); ++index) {
    const Task task = subdomain.task(index);
    const Arc block = subdomain.directions_of(task.block);
    std::vector<double> powers(std::size_t(space.elements_round(task.facet)) * subdomain.width());
    for (int element = 0; element < space.elements_round(task.facet); ++element) {
      for (int lane = 0; lane < block.count * space.wave_count(); ++lane) {
        const double breadth = space.diffuse_inflow(space.side_of(task.facet, element),
                                                    block.first + lane / space.wave_count());
        powers[element * subdomain.width() + lane] =
            std::max(breadth, 0.0) * double(random() % 100);
      }
    }
    sampler.add({task.facet, block, space.wave_count(), powers.data(), subdomain.width()}, probes,
                tally);
  }
  return tally;
}

void check_samplers(const Propagation& propagation, int directions) {
  const Communicator comm(MPI_COMM_WORLD);
  const Structure& structure = propagation.structure();
  const Partition partition =
      partition_facets(comm, structure, std::vector(structure.regions.size(), true), std::nullopt);
  const PhaseSpace space(structure.surface, propagation.wave_count(),
                         Directions(directions, 0.3, Projection::linear), std::nullopt);
  const Subdomain subdomain(comm, space, partition, propagation.hubs());
  Tally expected =
      sample(subdomain, propagation, FieldSampler(space, propagation, partition.facets));
  BOOST_CHECK_GT(comm.sum(expected.absorbed()), 0);
  testing::for_each_target([&] {
    Tally tally = sample(subdomain, propagation, BlockSampler(subdomain, propagation));
    double worst = 0;
    for (std::size_t i = 0; i < tally.values().size(); ++i) {
      const double exact = expected.values()[i];
      worst = std::max(worst, std::abs(tally.values()[i] - exact) / (std::abs(exact) + 1e-7));
    }
    BOOST_CHECK_SMALL(worst, 1e-8);
  });
}

BOOST_AUTO_TEST_CASE(every_sampler_finds_the_same_energies_points_and_flows) {
  const Structure bending =
      testing::folded_shell({.waves = WaveModel::bending, .curvature = CurvatureModel::threshold});
  const Structure ridged = testing::folded_shell({.curvature = CurvatureModel::scatter});
  for (const double attenuation : {0.0, 0.3, 4.0, 90.0}) {
    check_samplers(testing::at_9_khz(bending, attenuation), 400);
    check_samplers(testing::at_9_khz(ridged, attenuation), 22);
  }
}

}  // namespace
}  // namespace rayflow
