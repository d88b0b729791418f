"""The command `doctor`, which says whether the installation works, and if not, why."""

import platform
import subprocess
import sys
from dataclasses import dataclass
from importlib import metadata

from perfeval.support.messages import msg
from perfeval.version import __version__

_LIBRARIES = ("numpy", "scipy", "pandas", "matplotlib", "h5py", "pydantic", "openseespy")
_PROBE = """
import sys
from perfeval.engine.opensees import load, self_test
from perfeval.support.errors import PerfevalError
try:
    load()
except PerfevalError as error:
    sys.exit(f"OpenSees will not load: {error.__cause__}.")
try:
    print(self_test())
except PerfevalError as error:
    sys.exit(str(error))
"""
_REINSTALL = msg("Reinstall it: python -m pip install --force-reinstall openseespy")


@dataclass(frozen=True)
class Diagnosis:
    """Whether the installation works, the versions in it, and what to do if it does not."""

    ok: bool
    versions: dict[str, str]
    opensees: str
    """The version of OpenSees, or the error with which it failed."""
    remedy: str


def doctor() -> Diagnosis:
    """Check the installation, and explain an OpenSees that will not load.

    A small model is solved in another process, since an OpenSees that cannot load may crash its own.
    """
    versions = {"perfeval": __version__, "python": platform.python_version(), "system": platform.platform()}
    missing = []
    for name in _LIBRARIES:
        try:
            versions[name] = metadata.version(name)
        except metadata.PackageNotFoundError:
            versions[name] = "missing"
            missing.append(name)
    try:
        probe = subprocess.run(
            [sys.executable, "-c", _PROBE], capture_output=True, text=True, errors="replace", timeout=120
        )
    except subprocess.TimeoutExpired:
        return Diagnosis(False, versions, msg("it did not load within two minutes"), _REINSTALL)
    if probe.returncode == 0:
        advice = msg("Install {missing} with pip.", missing=", ".join(missing)) if missing else ""
        return Diagnosis(not missing, versions, probe.stdout.strip(), advice)
    lines = probe.stderr.strip().splitlines()
    error = lines[-1] if lines else msg("it crashed with exit code {code}", code=probe.returncode)
    return Diagnosis(False, versions, error, remedy(error, sys.platform, platform.machine()))


def remedy(error: str, system: str, machine: str) -> str:
    """Say how to cure an import that failed. `error` holds the words of Python or of the system's loader."""
    if "No module named 'openseespy'" in error:
        return msg("OpenSeesPy is not installed in this environment: python -m pip install openseespy")
    if system == "linux" and machine not in ("x86_64", "AMD64"):
        return msg(
            "OpenSeesPy's Linux binary is built for x86-64, and this machine is {machine}. Use an x86-64 one.",
            machine=machine,
        )
    if "GLIBC" in error:
        return msg("The system's C libraries are too old for OpenSeesPy. Use a newer distribution or a container.")
    if any(name in error for name in ("libblas", "liblapack", "libgfortran", "libquadmath", "libgomp")):
        return msg("A numerical library is missing. On Debian or Ubuntu: apt install libblas3 liblapack3 libgfortran5")
    if "incompatible architecture" in error:
        return msg("This Python and OpenSeesPy's binary are built for different processors. Install a native Python.")
    if system in ("win32", "darwin"):
        return msg(
            "On Windows and macOS, OpenSeesPy's binary loads in one version of Python only, though pip installs "
            "it in others. This is {python_version}: make a new environment with Python 3.12.",
            python_version=platform.python_version(),
        )
    return _REINSTALL
