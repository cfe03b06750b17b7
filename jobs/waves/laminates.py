"""Measures what it costs to solve an anisotropic sheet as an isotropic one.

Run it as: PYTHONPATH=jobs /usr/bin/python3 -m waves.laminates
"""
from __future__ import annotations

import json
import sys
import tempfile
from pathlib import Path

import numpy as np

from measure.runs import Failure, execute, find_rayflow
from waves import reference
from waves.case import Case, three_sources
from waves.model import Model, Region
from waves.score import Comparison
from waves.sections import PlateLaw
from waves.shapes import Profile, add_sheet

THICKNESS, DENSITY = 0.001, 1600.0
# Graphite and epoxy, in Pa: with all fibres along x, and with equally many in every direction.
ALIGNED = 1e9 * np.array([[181.8, 2.897, 0], [2.897, 10.35, 0], [0, 0, 7.17]])
EVEN = 1e9 * np.array([[76.37, 22.61, 0], [22.61, 76.37, 0], [0, 0, 26.88]])


def sheet(aligned_share: float) -> Case:
    moduli = aligned_share * ALIGNED + (1 - aligned_share) * EVEN
    law = PlateLaw(moduli * THICKNESS, moduli * THICKNESS**3 / 12, DENSITY * THICKNESS)
    model = Model()
    grid = add_sheet(model, Profile([0.64], step=0.008), Region(law, loss=0.08))
    return Case(model, 4000, three_sources(grid), samples=10)


def measure(case: Case, folder: Path) -> str:
    reference.make(case, folder, "sheet")
    info = json.loads(execute(find_rayflow(), "info", folder / "sheet.bdf", "--json"))
    comparison = Comparison.run(case, folder / "sheet.toml", [])
    errors = comparison.reference.differences(comparison.energy)
    return (f"{info['regions'][0]['anisotropy']:>10.1f}{np.sqrt(np.mean(errors**2)):>10.1f}"
            f"{errors[np.abs(errors).argmax()]:>+10.1f}")


def main() -> int:
    print(f"{'anisotropy':>10}{'rms, dB':>10}{'worst':>10}")
    try:
        for aligned_share in (0, 0.32, 0.7, 1):
            with tempfile.TemporaryDirectory() as folder:
                print(measure(sheet(aligned_share), Path(folder)), flush=True)
    except (Failure, OSError) as failure:
        print(failure, file=sys.stderr)
        return 1
    return 0


if __name__ == "__main__":
    sys.exit(main())
