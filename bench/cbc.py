"""Runs CBC, Debian's general solver of mixed-integer programs."""

import subprocess
import tempfile
from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple


class Answer(NamedTuple):
    chosen: list[str] | None  # the variables that are not zero; none if it has no solution
    proved: bool  # that the solution is optimal, or that there is none


def run_cbc(model: Iterable[str], time_limit: float, branch_first: Iterable[str] = ()) -> Answer:
    """The model is lines in LP format."""
    with tempfile.TemporaryDirectory() as folder:
        source, solution = Path(folder, "model.lp"), Path(folder, "solution.txt")
        source.write_text("\n".join(model) + "\n")
        priorities = Path(folder, "priorities.csv")
        priorities.write_text("name,priority\n" + "".join(f"{name},1\n" for name in branch_first))
        # On the models here CBC's preprocessing takes seconds and gains nothing.
        subprocess.run(["cbc", source, "preprocess", "off", "timeMode", "elapsed",
                        "priorityIn", priorities, "seconds", str(time_limit),
                        "solve", "solution", solution],
                       check=True, stdout=subprocess.DEVNULL)
        status, *lines = solution.read_text().splitlines()
    if "no integer solution" in status or not status.startswith(("Optimal", "Stopped on time")):
        return Answer(None, "infeasible" in status.lower())
    values = (line.split()[-3:-1] for line in lines)
    return Answer([name for name, value in values if float(value) > 0.5],
                  status.startswith("Optimal"))
