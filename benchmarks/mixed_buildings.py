"""Seeded random concrete buildings of 2 to 20 storeys, whose members of every kind are sized by rules of thumb.

    python benchmarks/mixed_buildings.py SEED [skew]

No code has checked them, so some are sound and some are weak or brittle.
"""

import math
import random
import sys
from typing import Any

from perfeval.inputs.yaml_text import as_yaml

LETTERS = "ABCD"
COLUMNS = ("rectangular", "circular", "shaped", "rectangular", "jacketed", "wrapped", "old")
WALLS = ("none", "plain", "none", "core", "coupled")
"""The counts of the two lists have no common factor, so any 35 seeds in a row hold every pair."""
Data = dict[str, Any]


def random_mixed_building(seed: int, may_be_skew: bool = False) -> Data:
    """Make a building file with its bars. A skew one can only be analysed in 3D."""
    pick = random.Random(f"mixed {seed}")
    columns = COLUMNS[seed % len(COLUMNS)]
    walls = WALLS[seed % len(WALLS)]
    # Low buildings are the commoner, and none that is old or strengthened is tall.
    storeys = int(2 * (4.4 if columns in ("jacketed", "wrapped", "old") else 10.5) ** pick.random() ** 0.8)
    bays = [[pick.randrange(40, 66, 5) / 10 for _ in range(count)] for count in (pick.choice([2, 3, 3]), 2)]
    fc = pick.choice([21, 28]) + 7 * (storeys // 8)
    data: Data = {
        "name": f"Random building {seed}: {storeys} storeys, {columns} columns, walls: {walls}",
        "grid": {axis: [f"{width:g} m" for width in widths] for axis, widths in zip("xy", bays, strict=True)},
        "storeys": {
            "count": storeys,
            "each": f"{pick.choice([2.8, 3.0, 3.2])} m",
            "first": f"{pick.choice([3.2, 4])} m",
        },
        "materials": {"concrete": {"fc": f"{fc} MPa"}, "steel": {"fy": "420 MPa"}, "masonry": {"fm": "4 MPa"}},
        "loads": {"floor": {"dead": f"{pick.randrange(400, 651, 50)} kgf/m2", "live": "200 kgf/m2"}},
        "site": {"code": "E.030-2018", "zone": pick.randint(2, 4), "soil": f"S{pick.randint(1, 3)}"},
        "columns": _columns(pick, columns, storeys, bays, fc),
        "beams": _beams(pick, max(*bays[0], *bays[1]), storeys, columns == "old"),
        "walls": _walls(pick, walls, storeys, bays),
    }
    feature = pick.choice(["", "", "infill", "flat slab", "basement", "setback", *["skew"] * (3 * may_be_skew)])
    return data | _feature(pick, feature, data, bays)


def _bars(area: float, diameter: int, least: int, multiple: int = 1) -> str:
    """Give enough bars of a diameter in mm for an area in m²."""
    count = max(area / (math.pi * (diameter / 2000) ** 2), least)
    return f"{multiple * math.ceil(count / multiple)} x {diameter} mm"


def _columns(pick: random.Random, kind: str, storeys: int, bays: list[list[float]], fc: float) -> list[Data]:
    load = 11 * storeys * max(bays[0]) * max(bays[1])
    side = max(5 * math.ceil(20 * math.sqrt(load / (1000 * fc * pick.uniform(0.2, 0.35)))), 35)
    bar = 16 if side < 45 else 20 if side < 65 else 25
    steel = pick.uniform(0.01, 0.018) * (side / 100) ** 2
    sound = f"{3 if side < 60 else 4} x {10 if side < 70 else 12} mm @ 10 cm"
    column: Data = {"at": "all", "size": [f"{side} cm"] * 2, "bars": _bars(steel, bar, 8, 4), "hoops": sound}
    old = column | {"hoops": "2 x 8 mm @ 25 cm", "joint_hoops": "none"}
    match kind:
        case "circular":
            return [{"at": "all", "diameter": f"{side + 5} cm", "bars": column["bars"], "hoops": "12 mm @ 8 cm"}]
        case "shaped":
            shaped = {
                "size": [f"{side + 25} cm"] * 2,
                "thickness": f"{max(side - 20, 25)} cm",
                "hoops": "2 x 10 mm @ 8 cm",
            }
            shaped["bars"] = _bars(steel, bar, 12, 2)
            return [column, shaped | {"at": "A1", "shape": "L"}, shaped | {"at": "A3", "shape": "T"}]
        case "jacketed":
            jacket: Data = {"thickness": "10 cm", "bars": "12 x 16 mm", "hoops": "2 x 10 mm @ 10 cm"}
            jacket["concrete"] = {"fc": "28 MPa"}
            return [old, {"at": pick.choice(["all", "A"]), "storeys": pick.choice(["all", 1]), "jacket": jacket}]
        case "wrapped":
            wrap = {"plies": pick.randint(1, 3), "thickness": "0.165 mm", "modulus": "230 GPa", "strain": 0.0167}
            return [old, {"at": "all", "wrap": wrap}]
        case "old":
            return [old, {"storeys": 1, "lap": f"{pick.choice([2, 3]) * bar} cm"}]
    return [column]


def _beams(pick: random.Random, span: float, storeys: int, is_old: bool) -> list[Data]:
    width = 30 if storeys < 10 else 40
    depth = 5 * math.ceil(20 * span / pick.uniform(9, 12)) + 5 * (storeys // 7)
    top = pick.uniform(0.006, 0.011) * width * depth / 1e4
    bar = 16 if top < 1e-3 else 20 if top < 1.6e-3 else 25
    hoops = "2 x 8 mm @ 20 cm" if is_old else f"{width // 13} x 10 mm @ 10 cm"
    bars = {"top": _bars(top, bar, 2), "bottom": _bars(pick.uniform(0.6, 0.9) * top, bar, 2), "hoops": hoops}
    return [{"at": "all", "size": [f"{width} cm", f"{depth} cm"]} | bars]


def _walls(pick: random.Random, kind: str, storeys: int, bays: list[list[float]]) -> list[Data]:
    thickness = 20 + 5 * (storeys // 6)
    web = {"thickness": f"{thickness} cm", "vertical": "2 x 12 mm @ 20 cm", "horizontal": "2 x 12 mm @ 20 cm"}
    ends = {
        "size": ["50 cm", f"{thickness} cm"],
        "bars": f"8 x {16 if storeys < 8 else 22} mm",
        "hoops": "10 mm @ 10 cm",
    }
    match kind:
        case "plain":
            length = f"{min(1.5 + 0.1 * storeys, 3.2):.1f} m"
            along_x = {"at": pick.choice([["B1", "B3"], "B1"]), "along": "x", "length": length, "boundary": ends}
            return [web | along_x, web | {"at": f"{LETTERS[len(bays[0])]}2", "along": "y", "length": length}]
        case "core":
            return [web | {"at": ["B1-C1", "B1-B2", *pick.choice([[], ["C1-C2"]])], "boundary": ends}]
        case "coupled":
            coupling = {"top": "3 x 16 mm", "bottom": "3 x 16 mm", "hoops": "2 x 10 mm @ 10 cm"}
            door = {"openings": [{"width": "1.2 m", "height": "2.1 m"}], "coupling": coupling}
            return [web | door | {"at": ["B1-C1", "B3-C3"]}, web | {"at": "A2", "along": "y", "length": "2.5 m"}]
    return []


def _feature(pick: random.Random, feature: str, data: Data, bays: list[list[float]]) -> Data:
    storeys = data["storeys"]["count"]
    last = LETTERS[len(bays[0])]
    match feature:
        case "infill":
            height = pick.choice(["full", "full", "1.2 m"])
            return {"infills": [{"at": ["A1-B1", "A3-B3", "A2-B2"], "thickness": "13 cm", "height": height}]}
        case "flat slab":
            slab = {"flat": True, "thickness": "22 cm", "top": "16 mm @ 15 cm", "bottom": "12 mm @ 15 cm"}
            return {"slabs": [slab], "beams": [data["beams"][0] | {"at": ["A", last, 1, 3]}]}
        case "basement" if storeys > 2 and not data["walls"]:
            web = {"thickness": "25 cm", "vertical": "2 x 12 mm @ 20 cm", "horizontal": "2 x 12 mm @ 20 cm"}
            around = web | {"at": [f"A1-{last}1", f"A3-{last}3", "A1-A3", f"{last}1-{last}3"], "storeys": 1}
            return {"storeys": data["storeys"] | {"basements": 1}, "walls": [around]}
        case "setback" if not data["walls"]:
            return {"setbacks": [{"storeys": f"{storeys // 2 + 1}-top", "keep": "A1-B3"}]}
        case "skew":
            edge = sum(bays[0])
            points = {
                f"P{n}": {"x": f"{edge + 6.5 - n * pick.uniform(0.8, 1.1):.1f} m", "y": str(n)} for n in (1, 2, 3)
            }
            spans = [*(f"{last}{n}-P{n}" for n in (1, 2, 3)), "P1-P2", "P2-P3"]
            posts = data["columns"][0] | {"at": list(points), "angle": "12 deg"}
            return {
                "points": points,
                "columns": [*data["columns"], posts],
                "beams": [*data["beams"], data["beams"][0] | {"at": spans}],
                "slabs": [{"outline": [f"{last}1", "P1", "P2", "P3", f"{last}3"]}],
            }
    return {}


if __name__ == "__main__":
    print(as_yaml(random_mixed_building(int(sys.argv[1]), "skew" in sys.argv)) if len(sys.argv) > 1 else __doc__)
