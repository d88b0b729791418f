"""Tambo-4 pushed along x, modelled the way tutorials do: the oracle and the speed baseline.

Every frame line is built; force-based elements, 5 Lobatto points, 10 x 10 core fibres; specified
strengths; rigid joint zones; beams free to elongate. Units kN, m. Prints one JSON line.
Run it bare for the pushover, or with a PEER NGA-West2 .AT2 file for a response history.
"""

import ctypes
import importlib
import importlib.util
import json
import math
import os
import pathlib
import sys
import time
from itertools import pairwise

# The Linux wheel for Python 3.11 ships a BLAS that it does not find.
wheel = importlib.util.find_spec("openseespylinux")
if wheel and (blas := pathlib.Path(wheel.origin).parent / "lib/libblas.so.3").exists():
    ctypes.CDLL(str(blas))
ops = importlib.import_module("openseespy.opensees")

T, H, NS = 9.80665, 3.05, 4
MASSES = [488, 488, 488, 363]
LADDER = [("Newton", 1), ("KrylovNewton", 1), ("KrylovNewton", 10), ("NewtonLineSearch", 50)]
FC, FY = 2100 * T, 42000 * T
EC = 150000 * math.sqrt(210) * T


def section(tag: int, b: float, h: float, layers: list[tuple[int, float]], n: int) -> None:
    c = 0.045
    ops.section("Fiber", tag)
    ops.patch("rect", 2, 10, n, c - h / 2, c - b / 2, h / 2 - c, b / 2 - c)
    ops.patch("rect", 1, 10, 1, c - h / 2, -b / 2, h / 2 - c, c - b / 2)
    ops.patch("rect", 1, 10, 1, c - h / 2, b / 2 - c, h / 2 - c, b / 2)
    ops.patch("rect", 1, 2, n, -h / 2, -b / 2, c - h / 2, b / 2)
    ops.patch("rect", 1, 2, n, h / 2 - c, -b / 2, h / 2, b / 2)
    for side, cm2 in layers:
        ops.fiber(side * (h / 2 - 0.06), 0, cm2 * 1e-4, 3)
    ops.beamIntegration("Lobatto", tag, tag, 5)


def build(n: int) -> None:
    ops.wipe()
    ops.logFile(os.devnull, "-noEcho")
    ops.model("basic", "-ndm", 2, "-ndf", 3)
    e0, ft = 2 * FC / EC, 330 * math.sqrt(FC / 1e3)
    ops.uniaxialMaterial("Concrete02", 1, -FC, -e0, -0.2 * FC, -0.01, 0.1, ft, EC / 20)
    ops.uniaxialMaterial("Concrete02", 2, -1.25 * FC, -1.25 * e0, -FC, -0.04, 0.1, ft, EC / 20)
    ops.uniaxialMaterial("Steel02", 3, FY, 2e8, 0.005, 18, 0.925, 0.15)
    column = [(1, 15.2), (0, 10.14), (-1, 15.2)]
    section(1, 0.45, 0.60, column, n)
    section(2, 0.60, 0.45, column, n)
    for k, (top, bottom) in enumerate([(11.4, 5.7), (9.66, 5.7), (9.66, 5.7), (5.23, 5.23)], 1):
        section(10 + k, 0.3, 0.5, [(1, top), (-1, bottom)], n)
    ops.geomTransf("PDelta", 1, "-jntOffset", 0, 0, 0, -0.25)
    ops.geomTransf("PDelta", 2, "-jntOffset", 0, 0.25, 0, -0.25)
    ops.geomTransf("Linear", 3, "-jntOffset", 0.3, 0, -0.3, 0)
    ops.timeSeries("Linear", 1)
    ops.pattern("Plain", 1, 1)
    tag = 0
    for line, width in enumerate([2.5, 5, 5, 5, 2.5]):
        for k in range(NS + 1):
            for i in range(6):
                ops.node(node(line, k, i), 6.0 * i, H * k)
                if k == 0:
                    ops.fix(node(line, k, i), 1, 1, 1)
        for k in range(1, NS + 1):
            w = (width * (0.5625 if k < NS else 0.425) + 0.36) * T
            for i in range(6):
                tag += 1
                ops.element(
                    "forceBeamColumn", tag, node(line, k - 1, i), node(line, k, i), min(k, 2), 2 if i in (0, 5) else 1
                )
                ops.load(node(line, k, i), 0, -(1.98 + 0.33 * width) * T - w * (0.3 if i in (0, 5) else 0.6), 0)
            for i in range(5):
                tag += 1
                ops.element("forceBeamColumn", tag, node(line, k, i), node(line, k, i + 1), 3, 10 + k)
                ops.eleLoad("-ele", tag, "-type", "-beamUniform", -w)
            if line:
                ops.equalDOF(node(0, k, 2), node(line, k, 2), 1)


def node(line: int, level: int, i: int) -> int:
    return 1000 * (line + 1) + 10 * level + i


def settle() -> None:
    ops.constraints("Transformation")
    ops.numberer("RCM")
    ops.system("ProfileSPD")
    ops.test("NormDispIncr", 1e-6, 30)
    ops.algorithm("Newton")
    ops.integrator("LoadControl", 0.1)
    ops.analysis("Static")
    assert ops.analyze(10) == 0
    ops.loadConst("-time", 0)


def push(drift: float = 0.02, step: float = 0.002) -> list[tuple[float, float]]:
    ops.pattern("Plain", 2, 1)
    shares = [w * k for k, w in enumerate(MASSES, 1)]
    for k, share in enumerate(shares, 1):
        for line in range(5):
            for i in range(6):
                ops.load(node(line, k, i), share / sum(shares) / 30, 0, 0)
    roof, curve = node(0, NS, 2), []
    while ops.nodeDisp(roof, 1) < drift * H * NS:
        for algorithm, cut in LADDER:
            ops.algorithm(algorithm)
            ops.integrator("DisplacementControl", roof, 1, step / cut)
            if ops.analyze(1) == 0:
                break
        else:
            break
        curve.append((ops.nodeDisp(roof, 1), ops.getTime()))
    return curve


def shake(path: str) -> float:
    """Peak storey drift, with 2.5% Rayleigh damping at 1.0 and 0.2 s on the initial stiffness."""
    lines = pathlib.Path(path).read_text().splitlines()
    dt = float(lines[3].split("DT=")[1].split()[0])
    values = [float(word) for line in lines[4:] for word in line.split()]
    for k, mass in enumerate(MASSES, 1):
        for line in range(5):
            for i in range(6):
                ops.mass(node(line, k, i), mass / 30, 0, 0)
    w1, w2 = 2 * math.pi / 1.0, 2 * math.pi / 0.2
    ops.rayleigh(0.05 * w1 * w2 / (w1 + w2), 0, 0.05 / (w1 + w2), 0)
    ops.timeSeries("Path", 2, "-dt", dt, "-values", *values, "-factor", T)
    ops.pattern("UniformExcitation", 2, 1, "-accel", 2)
    ops.wipeAnalysis()
    ops.constraints("Transformation")
    ops.numberer("RCM")
    ops.system("ProfileSPD")
    ops.test("NormDispIncr", 1e-6, 30)
    ops.algorithm("Newton")
    ops.integrator("Newmark", 0.5, 0.25)
    ops.analysis("Transient")
    peak = 0
    while ops.getTime() < dt * len(values):
        for algorithm, cut in LADDER:
            ops.algorithm(algorithm)
            if ops.analyze(1, dt / cut) == 0:
                break
        else:
            sys.exit(f"stalled at {ops.getTime():.2f} s")
        floors = [ops.nodeDisp(node(0, k, 2), 1) for k in range(NS + 1)]
        peak = max(peak, *(abs(above - below) / H for below, above in pairwise(floors)))
    return peak


if __name__ == "__main__":
    start = time.perf_counter()
    build(10)
    settle()
    if len(sys.argv) > 1:
        result = {"max_drift": shake(sys.argv[1])}
    else:
        curve = push()
        result = {"drift": curve[-1][0] / H / NS, "peak_kN": max(v for _, v in curve)}
    print(json.dumps({"seconds": time.perf_counter() - start, **result}))
