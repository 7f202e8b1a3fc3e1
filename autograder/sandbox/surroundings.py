"""The environment variables of a worker."""

import os
import site

from hmmcourse.lesson import GRADING
from hmmcourse.rules.allowed import HOMES, VARIABLES


def environment(home: str) -> dict[str, str]:
    """All that a worker knows of its surroundings. Fixed hashing keeps marks repeatable."""
    import matplotlib

    needed = ("SYSTEMROOT", "LD_LIBRARY_PATH", "OPENBLAS_CORETYPE", "OPENBLAS_L2_SIZE")
    extra = os.environ.get("PYTHONPATH", "").split(os.pathsep)
    threads = ("OMP", "OPENBLAS", "MKL")
    return {
        **{name: os.environ[name] for name in needed if name in os.environ},
        **{f"{library}_NUM_THREADS": "1" for library in threads},
        **VARIABLES,
        **dict.fromkeys((*HOMES, "HMMCOURSE_CACHE"), home),
        **dict.fromkeys((GRADING, "HMMCOURSE_OFFLINE", "PYTHONUTF8"), "1"),
        "MALLOC_ARENA_MAX": "1",  # or each thread would reserve 64 MB of the memory allowed
        "MPLBACKEND": "Agg",
        "MPLCONFIGDIR": matplotlib.get_cachedir(),
        "PYTHONHASHSEED": "0",
        "PYTHONPATH": os.pathsep.join(os.path.abspath(entry) for entry in extra if entry),
        "PYTHONUSERBASE": site.getuserbase(),
    }
