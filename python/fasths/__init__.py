"""Monte Carlo for lattice fermions, with honest errors.

Each function runs the command of that name. Its keywords are the command's options, with _ for -:

    fasths.run(size=8, mass=-1.5, max_time="10s").observables["Q"].mean
"""

from importlib import metadata

from ._commands import Interrupted, analyze, exact, fit, load, merge, resume, reweight, run, scan, spectrum
from ._estimates import Estimate, Vector
from ._fits import Fit, RangeFit
from ._results import Result, Run, Scan
from ._spectra import Spectra, VectorSpectra
from ._tool import FastHSWarning, ToolError

__all__ = [
    "Estimate",
    "FastHSWarning",
    "Fit",
    "Interrupted",
    "RangeFit",
    "Result",
    "Run",
    "Scan",
    "Spectra",
    "ToolError",
    "Vector",
    "VectorSpectra",
    "analyze",
    "exact",
    "fit",
    "load",
    "merge",
    "resume",
    "reweight",
    "run",
    "scan",
    "spectrum",
]

try:
    __version__ = metadata.version("fasths")
except metadata.PackageNotFoundError:
    __version__ = "not installed"
