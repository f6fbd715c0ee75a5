"""The manual lists every SQLSTATE that the extension raises, and no other."""

import re
from pathlib import Path

from harness import ROOT, run

# PostgreSQL raises these for the extension, from a plain SELECT or a cast to regclass.
RAISED_BY_POSTGRESQL = {"42501", "42P01"}


def error_codes():
    """The SQLSTATE of each error, by its macro's name and by its condition's."""
    listing = Path(run("pg_config", "--sharedir").stdout.strip(), "errcodes.txt").read_text()
    rows = re.findall(r"^(\w{5}) +E +(ERRCODE_\w+) *(\w*)", listing, re.MULTILINE)
    return {name: code for code, *names in rows for name in names}


def raised():
    codes = error_codes()
    names = []
    for path in ROOT.glob("src/**/*.c"):
        text = path.read_text()
        for report in re.findall(r"ereport\(\s*ERROR,(.*?)\);\n", text, re.DOTALL):
            assert "errcode" in report, f"{path}: {report}"
        names += re.findall(r"(?<!== )(?<!!= )\bERRCODE_(?!TO_CATEGORY)\w+", text)
    for path in ROOT.glob("sql/extension/*.sql"):
        for statement in re.findall(r"\bRAISE (?!NOTICE|WARNING)(.*?);\n", path.read_text(), re.S):
            named = re.search(r"ERRCODE = '(\w+)'|^([a-z_]+)\b", statement)
            names.append(named[named.lastindex] if named else "raise_exception")
    return {codes.get(name, name) for name in names if not name.startswith("ERRCODE_WARNING")}


def test_the_manual_lists_every_sqlstate():
    table = (ROOT / "docs/reference.md").read_text(encoding="utf-8").split("| SQLSTATE |")[1]
    first_cells = re.findall(r"^\|(.*?)\|", table.split("\n\n")[0], re.MULTILINE)
    listed = set(re.findall(r"`(\w{5})`", "".join(first_cells)))
    assert listed == raised() | RAISED_BY_POSTGRESQL
