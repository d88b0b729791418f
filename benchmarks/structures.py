"""The model against tests of whole structures.

    python benchmarks/structures.py DATA_FOLDER [OUT_FOLDER]

DATA_FOLDER has the folders `vecchio-emara`, `pavia-frame`, `ucsd-column` and `portals`, with their measurements.
The building files of the first three are in `structures/`. With OUT_FOLDER, the report of `validate` goes there.
"""

import csv
import sys
import tempfile
from pathlib import Path

import numpy as np

import perfeval

FILES = Path(__file__).resolve().parent / "structures"
PAVIA_DRIFTS = ((0.002, 0.006, 0.012, 0.016), (3, 3, 3, 1))
COLUMN_HEIGHT = 7.32


def rows_in(path: Path) -> list[dict[str, str]]:
    with path.open(encoding="utf-8") as file:
        return list(csv.DictReader(file))


def vecchio_emara(data: Path) -> None:
    measured = [row for row in rows_in(data / "vecchio-emara/measured-curve.csv") if row["branch"] == "loading"]
    roof, shear = np.array([(row["roof_mm"], row["base_shear_kN"]) for row in measured], dtype=float).T
    push = perfeval.assess(FILES / "vecchio-emara.yaml", direction="x", to_drift=roof[-1] / 4000).directions["x"]
    ratios = (np.interp(roof, 1000 * push.roof_m, push.base_shear_kN) / np.maximum(shear, 1))[roof >= 25]
    print(f"Vecchio and Emara, from 25 mm to {1000 * push.roof_m[-1]:.0f} mm")
    print(
        f"  base shear over measured: {ratios.min():.2f} to {ratios.max():.2f}; brittle failures: {len(push.brittle)}"
    )


def pavia(data: Path) -> None:
    drifts, cycles = PAVIA_DRIFTS
    push = perfeval.cycle(FILES / "pavia.yaml", drifts=drifts, cycles=cycles)
    print(f"Pavia, cycled: {push.stop_reason}; peak {push.peak_shear_kN:.1f} kN")
    for row in rows_in(data / "pavia-frame/measured-floors.csv"):
        measured = np.array(list(row.values()), dtype=float) / 1000
        step = int(np.argmax(push.roof_m > 0.999 * measured[-1]))
        ratios = np.diff(push.floors_m[step], prepend=0) / np.diff(measured, prepend=0)
        print(f"  storey drifts over measured at {1000 * measured[-1]:.0f} mm: {ratios.round(2)}")
    kept = [abs(swing.base_shear_kN) / push.peak_shear_kN for swing in push.swings[-2:]]
    print(f"  share of the peak in the last cycle: {kept[0]:.2f} and {kept[1]:.2f}")
    print("  joints at their strength:", "; ".join(joint.member for joint in push.joints))


def column(data: Path) -> None:
    peaks = rows_in(data / "ucsd-column/measured-peaks.csv")
    farthest = max(abs(float(row["peak_displacement_mm"])) for row in peaks) / 1000
    drifts = [abs(float(row["peak_displacement_mm"])) / 1000 / COLUMN_HEIGHT for row in peaks]
    path = FILES / "san-diego-column.yaml"
    pushed = perfeval.assess(path, direction="x", to_drift=max(drifts)).directions["x"]
    cycled = perfeval.cycle(path, drifts=drifts, cycles=1)
    strongest = max(abs(float(row["peak_base_moment_kNm"])) for row in peaks) / COLUMN_HEIGHT
    print(f"The full-scale column, to {max(drifts):.1%} drift")
    for name, curve in {"pushed": pushed, "one whole cycle at each motion's peak": cycled}.items():
        peak = np.abs(curve.base_shear_kN).max()
        last = curve.base_shear_kN[np.argmax(curve.roof_m > 0.999 * farthest)]
        print(f"  {name}: peak over measured {peak / strongest:.2f}; share of it left {last / peak:.2f}")


def portals(data: Path) -> None:
    ratios = []
    flagged = 0
    rows = rows_in(data / "portals/measured.csv")
    for row in rows:
        path = data / f"portals/portal-{int(row['id']):03}.yaml"
        drift = float(row["last_drift"] or row["drift_at_peak"])
        push = perfeval.assess(path, direction="x", to_drift=drift).directions["x"]
        ratios.append(push.peak_shear_kN / 2 / float(row["peak_kN"]))
        flagged += any(failure.mode == "joint" for failure in push.brittle)
    print(f"{len(rows)} portals: peak over measured {np.median(ratios):.2f}; a joint fails in {flagged}")


def overlays(data: Path, out: Path) -> None:
    with tempfile.TemporaryDirectory() as folder:
        index = Path(folder, "index.csv")
        with index.open("w", encoding="utf-8", newline="") as file:
            csv.writer(file).writerows(
                [
                    ("id", "building_file", "history_file"),
                    (1, FILES / "vecchio-emara.yaml", data / "vecchio-emara/measured-curve.csv"),
                    (2, FILES / "pavia.yaml", data / "pavia-frame/measured-loops.csv"),
                ]
            )
        perfeval.validate("structures", index, out=out / "structures.h5")


def main(data: str, out: str | None = None) -> None:
    for compare in (vecchio_emara, pavia, column, portals):
        compare(Path(data))
    if out:
        overlays(Path(data).resolve(), Path(out))


if __name__ == "__main__":
    sys.exit(__doc__ if len(sys.argv) < 2 else main(*sys.argv[1:]))
