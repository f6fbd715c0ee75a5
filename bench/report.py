"""Markdown tables, and their places in the docs."""

import fcntl
import math
from collections.abc import Iterable, Sequence
from pathlib import Path

DOCS = Path(__file__).resolve().parents[1] / "docs"


def percent(fraction: float, signed: bool = False) -> str:
    if math.isnan(fraction):
        return ""
    rounded = round(100 * fraction, 2) + 0.0  # adding zero turns -0.0 into 0.0
    return f"{rounded:+.2f}%" if signed and rounded else f"{rounded:.2f}%"


def duration(seconds: float) -> str:
    if seconds < 0.9995:
        return f"{seconds * 1000:.{1 if seconds < 0.01 else 0}f} ms"
    return f"{seconds:.{2 if seconds < 10 else 1}f} s"


def amount(value: float | None) -> str:
    if value is None:
        return ""
    return f"{value:,.{0 if value >= 10000 or value == int(value) else 2}f}"


def share(count: int, total: int) -> str:
    return f"{count:,} of {total:,}"


def table(columns: Sequence[str], rows: Iterable[Sequence[object]], labels: int = 1) -> str:
    """The first `labels` columns are text, and the rest are figures, set to the right."""
    rule = ["---"] * labels + ["---:"] * (len(columns) - labels)
    return "\n".join(f"| {' | '.join(map(str, row))} |" for row in [columns, rule, *rows])


def write_into(page: Path, name: str, markdown: str) -> None:
    """Replaces what stands between the study's two markers."""
    opening, closing = f"<!-- bench:{name} -->", f"<!-- /bench:{name} -->"
    with page.open("r+", encoding="utf-8") as file:
        fcntl.flock(file, fcntl.LOCK_EX)  # two processes fill one page
        before, opened, rest = file.read().partition(opening)
        _, closed, after = rest.partition(closing)
        if not (opened and closed):
            raise LookupError(f"{page} lacks {opening} or {closing}")
        file.seek(0)
        file.write(f"{before}{opening}\n\n{markdown}\n\n{closing}{after}")
        file.truncate()
