"""method = "image-source" and method = "legendre", against closed forms and the ray tracer."""
import numpy as np
import pytest
from conftest import ROOT
from shells import imbalance

IMAGES = "analysis.method=image-source"
RAYS = ("analysis.method=rays", "analysis.rays=200000")
SQUARE = [[0, 0], [1, 0], [1, 1], [0, 1]]
L_ROOM = [[0, 0], [2, 0], [2, 1], [1, 1], [1, 2], [0, 2]]
ANNEX = [[2, 0.2], [3, -0.1], [2.9, 1.3], [2, 0.7]]


def legendre(order):
    return "analysis.method=legendre", f"analysis.order={order}"


def point(position):
    return f'[[source]]\nkind = "point"\nposition = {position}\npower = 1.0\n'


def line(angle):
    return ('[[source]]\nkind = "line"\nfrom = [0, 0]\nto = [0, 1]\npower_per_length = 1.0\n'
            f"angle = {angle}\n")


def case(rooms, *entries, mu=1.0, receivers=([0.5, 0.5],)):
    polygons = [f'[[polygon]]\nname = "room{i}"\nvertices = {room}\n'
                for i, room in enumerate(rooms)]
    return "".join([
        *polygons, *entries,
        f'[medium]\nkind = "fluid"\nsound_speed = 2.0\ndensity = 1.0\nattenuation = {mu}\n',
        f"[analysis]\nfrequency = 100.0\n[receivers]\npoints = {list(receivers)}\n"])


def walls(absorption):
    return f"[[boundary]]\nabsorption = {absorption}\n"


def values(result, name="receivers/energy_density"):
    return result[name][0]


def lattice_sum(source, receiver, mu, absorption):
    """In the unit square every image is visible, and they form a lattice."""
    order = np.arange(-40, 41)
    x, y = (order + np.where(order % 2, 1 - s, s) - r for s, r in zip(source, receiver))
    distance = np.hypot(*np.meshgrid(x, y))
    kept = (1 - absorption) ** np.add.outer(abs(order), abs(order))
    return np.sum(kept * np.exp(-mu * distance) / (2 * np.pi * 2.0 * distance))


@pytest.mark.parametrize("ranks", [1, 3])
def test_images_match_the_stored_values_of_two_rooms(rayflow, ranks):
    folder = ROOT / "examples/cavities"
    exact = np.loadtxt(folder / "cavities-exact.csv", delimiter=",", skiprows=1)[:, 2]
    result = rayflow.solve(folder / "cavities.toml", IMAGES, ranks=ranks)
    assert values(result) == pytest.approx(exact, rel=1e-8)
    assert imbalance(result) < 2e-8


@pytest.mark.parametrize("source, absorption", [
    ([0.5, 0.5], 0.0), ([0.31, 0.17], 0.3), ([0.0, 0.25], 0.0), ([1.0, 1.0], 0.0)])
@pytest.mark.parametrize("rooms", [
    [SQUARE], [[[0, 0], [1, 0], [1, 1]], [[0, 0], [0, 1], [1, 1]]]], ids=["whole", "halves"])
def test_images_in_a_square_form_the_lattice(rayflow, rooms, source, absorption):
    # Points on walls, corners and lines of symmetry lie exactly between two images' windows.
    receivers = [[0.25, 0.25], [0.5, 0.75], [0, 0], [1, 0.5], [0.5, 0], [1, 0],
                 *np.random.default_rng(1).random((10, 2)).tolist()]
    result = rayflow.solve(case(rooms, point(source), walls(absorption), receivers=receivers),
                           IMAGES)
    exact = [lattice_sum(source, receiver, 1.0, absorption) for receiver in receivers]
    assert values(result) == pytest.approx(exact, rel=2e-8)
    assert imbalance(result) < 2e-8


def test_a_corner_hides_the_source(rayflow):
    receivers = [[0.2, 1.0], [0.8, 1.8]]
    result = rayflow.solve(case([L_ROOM], point([1.8, 0.5]), walls(1.0), mu=0, receivers=receivers),
                           IMAGES)
    assert values(result) == pytest.approx([1 / (4 * np.pi * np.hypot(1.6, 0.5)), 0])
    assert values(result, "power/absorbed") == pytest.approx(1, rel=1e-10)


@pytest.mark.parametrize("method, share", [
    ([IMAGES], 1e-3), ([*legendre(10), "analysis.element_size=0.1"], 0.03)],
    ids=["images", "legendre"])
def test_energies_of_non_convex_rooms_agree_with_rays_on_any_ranks(rayflow, method, share):
    text = case([L_ROOM, ANNEX], point([0.4, 1.5]), point([1.0, 1.0]), walls(0.2), mu=0.5)
    rays = rayflow.solve(text, *RAYS)
    alone, shared = (rayflow.solve(text, *method, ranks=ranks) for ranks in (1, 3))
    for name in "regions/energy", "power/absorbed":
        assert values(alone, name) == pytest.approx(values(rays, name), rel=share)
    for name in "regions/energy", "receivers/energy_density", "cells/centroid_energy_density":
        assert values(shared, name) == pytest.approx(values(alone, name), rel=1e-6)
    assert imbalance(shared) < 2e-8


def test_legendre_point_values_approach_the_lattice(rayflow):
    receivers = np.random.default_rng(2).random((40, 2)).tolist()
    text = case([SQUARE], point([0.3, 0.6]), walls(0.1), receivers=receivers)
    exact = np.array([lattice_sum([0.3, 0.6], receiver, 1.0, 0.1) for receiver in receivers])
    coarse, fine = (
        np.mean(abs(values(rayflow.solve(text, *legendre(order), f"analysis.element_size={size}"))
                    / exact - 1)) for order, size in [(2, 0.5), (16, 0.05)])
    assert fine < min(coarse / 2, 0.02)


def test_order_zero_holds_a_diffuse_field_exactly(rayflow):
    """Walls that emit q and absorb a share a fill a room with pi q / (a c). One rank has no row."""
    triangle = [[0, 0], [1, 0], [0, 1]]
    sources = [line('"diffuse"').replace("[0, 0]\nto = [0, 1]", f"{start}\nto = {end}")
               for start, end in zip(triangle, triangle[1:] + triangle[:1])]
    text = case([triangle], *sources, walls(0.25), mu=0, receivers=[[0.2, 0.3], [0.5, 0], [0, 0]])
    result = rayflow.solve(text, *legendre(0), ranks=4)
    assert values(result) == pytest.approx(np.pi / (0.25 * 2.0), rel=1e-6)
    assert values(result, "cells/energy_density") == pytest.approx(np.pi / (0.25 * 2.0), rel=1e-6)


def test_negative_densities_are_counted_in_a_warning(rayflow):
    receivers = np.random.default_rng(3).random((50, 2)).tolist()
    path = rayflow.write("beam.toml", case([SQUARE], line(60.0), walls(1.0), receivers=receivers))
    settings = [word for setting in legendre(2) for word in ("--set", setting)]
    assert (values(rayflow.solve(path, *legendre(2))) < 0).any()
    assert "negative energy density" in rayflow("run", path, "--quiet", *settings).stderr
    rayflow("report", "beam.hdf")


AREA = '[[source]]\nkind = "area"\nregion = "room0"\npower = 1.0\n'
TWO_ROOMS = case([L_ROOM, ANNEX], point([0.4, 1.5]))
TOWER = ROOT / "examples/tower/tower-geodesic.toml"


@pytest.mark.parametrize("text, settings, cause", [
    (TOWER, [IMAGES], "a fold"),
    (TOWER, legendre(2), "a fold"),
    (TWO_ROOMS, [IMAGES, "region.room1.sound_speed=3.0"], "a change of medium"),
    (TWO_ROOMS, [*legendre(2), "region.room1.sound_speed=3.0"], "a change of medium"),
    (TWO_ROOMS, [IMAGES, "region.room1.attenuation=3.0"], "the same medium and damping"),
    (TWO_ROOMS, [IMAGES, "medium.attenuation=1e-4"], "raise solver.tolerance"),
    # Too many entries even for 64-bit indices.
    (TWO_ROOMS, [*legendre(1000), "analysis.element_size=1e-6"],
     "more than PETSc can index on 1 rank; use a lower order"),
    (case([SQUARE], line(0.0)), [IMAGES], "only point sources"),
    (case([SQUARE], AREA), legendre(2), "only point and line sources"),
], ids=lambda value: value if isinstance(value, str) and "\n" not in value else "")
def test_a_dry_run_names_what_a_method_cannot_do(rayflow, text, settings, cause):
    path = text if text == TOWER else rayflow.write("case.toml", text)
    overrides = [word for setting in settings for word in ("--set", setting)]
    assert cause in rayflow.error("run", path, "--dry-run", *overrides)


def test_images_that_never_fade_are_no_success(rayflow):
    one_wall = "[[boundary]]\nfrom = [1, 0]\nto = [1, 1]\nabsorption = 1.0\n"
    path = rayflow.write("case.toml", case([SQUARE], point([0.3, 0.4]), one_wall, mu=0))
    assert "never absorbed" in rayflow.error("run", path, "--set", IMAGES, status=3, timeout=120)
