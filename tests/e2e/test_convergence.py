"""The sweeps that hard models need, and the ways in which the solver changes course."""
import re

import numpy as np
import pytest

from conftest import ROOT
from shells import Shell, density, difference, group_speeds, imbalance, point_source, warnings_of


def sweeps(result):
    return result["solver/sweeps"][0]


def sheet(rayflow, columns, rows, height, text):
    """A case on a grid of 5 mm quads, at the heights that `height` gives for x and y."""
    x, y = 0.005 * np.mgrid[:columns + 1, :rows + 1]
    index = np.arange(x.size).reshape(x.shape)
    quads = np.stack([index[:-1, :-1], index[1:, :-1], index[1:, 1:], index[:-1, 1:]], axis=-1)
    nodes = np.stack([x, y, height(x, y)], axis=-1).reshape(-1, 3)
    shell = Shell(list(nodes), [(1, quad) for quad in quads.reshape(-1, 4).tolist()])
    return shell.case(rayflow, text + point_source(nodes[index[7, 9]]))


@pytest.mark.parametrize("ranks", [1, 3])
def test_a_lightly_damped_strip_needs_few_sweeps(rayflow, ranks):
    strip = Shell().add_patch(1, lambda u, v: (4 * u, 0.1 * v, 0), 120, 3)
    case = strip.case(rayflow, "attenuation = 0.001" + point_source((0.31, 0.023, 0)))
    result = rayflow.solve(case, "analysis.directions=64", "analysis.traced_path=0", ranks=ranks)
    assert sweeps(result) <= 200
    assert result["solver/residual"][0] <= 1e-8
    # Damping alone takes the watt that goes in.
    assert result["regions/energy"][0, 0] == pytest.approx(1 / (0.001 * group_speeds(0.0025)[0]))
    petsc = rayflow.solve(case, "analysis.directions=64", "analysis.traced_path=0",
                          options=["--", "-pc_type", "lu"])
    assert difference(density(result), density(petsc)) < 1e-8


def test_two_rectangles_of_unlike_thickness_need_few_sweeps(rayflow):
    pair = (Shell().add_patch(1, lambda u, v: (0.5 * u, 0.4 * v, 0), 8, 4)
            .add_patch(2, lambda u, v: (0.5 + 0.7 * u, 0.4 * v, 0), 8, 4))
    case = pair.case(rayflow, "attenuation = 0.001\n[region.2]\nthickness = 0.005"
                     + point_source((0.31, 0.023, 0)))
    result = rayflow.solve(case, "analysis.directions=256", "analysis.traced_path=0")
    assert sweeps(result) <= 200
    assert imbalance(result) <= 1e-8


def test_a_long_solve_of_many_directions_balances(rayflow):
    """Here the preconditioner makes plain sweeps too."""
    result = rayflow.solve(ROOT / "examples/paper/tower.toml", "analysis.directions=720",
                           "medium.loss_factor=0.02", ranks=2)
    assert sweeps(result) <= 60
    assert imbalance(result) <= 1e-8


def test_the_iteration_on_a_dimpled_sheet_stops_within_the_accuracy(rayflow):
    """A sheet so large and so curved is rebalanced by blocks of directions."""
    case = sheet(rayflow, 260, 64, lambda x, y: 0.002 * np.sin(60 * x) * np.sin(45 * y),
                 "loss_factor = 0.03")
    settings = ("analysis.accuracy=0.4", "analysis.traced_path=0")
    early = rayflow.solve(case, *settings, ranks=2)
    converged = rayflow.solve(case, *settings, "solver.tolerance=1e-8", ranks=2)
    assert sweeps(early) <= 60
    assert imbalance(early) <= 1e-8
    assert np.abs(10 * np.log10(density(early) / density(converged))).mean() < 0.4 / 4


def test_a_large_model_says_that_it_gets_fewer_directions(rayflow):
    case = rayflow.write("large.toml", sheet(rayflow, 318, 318, lambda x, y: np.abs(x - 0.8),
                                             "loss_factor = 0.5"))

    def directions(*words):
        plan = rayflow("run", case, "--dry-run", *words).stdout
        return int(re.search(r"^ +9000 +(\d+)", plan, re.MULTILINE)[1])

    assert directions("--set", "analysis.accuracy=0.099") == 2 * directions()
    result = rayflow.solve(case, "analysis.traced_path=0", ranks=2)
    assert "40 directions in place of 80" in warnings_of(result)
