"""The recipe of docs/loading.md reads what spreadsheets export, or says why it cannot."""

import shutil
from decimal import Decimal

import pytest

from harness import ROOT
from manual import example

PAGE = "docs/loading.md"
SAMPLE = (ROOT / "examples/pedidos.csv").read_bytes().decode("cp1252")
ORDERS = [
    (order, customer, name, category, *map(Decimal, numbers.split()))
    for order, customer, name, category, numbers in [
        ("000101", "0042", "Empório São João", "C2", "1250.5 2.1 -23.5505 -46.6333"),
        ("000102", "0042", "Empório São João", "C4", "480 0.64 -23.5505 -46.6333"),
        ("000103", "0107", "Padaria Pão; Açúcar & Cia", "C6", "35.25 0.25 -23.5662 -46.6921"),
        ("000104", "0311", "Mercado D’Ávila – Tatuapé", "C1", "1020 6 -23.5403 -46.5704"),
        ("000105", "1280", 'Mercearia "Três Irmãs"', "C5", "210.75 0.6 -23.6521 -46.7083"),
        ("000106", "0977", "Feira da Conceição", "C4", "2400 3.2 -23.4581 -46.5302"),
    ]
]


@pytest.fixture
def load(demo, tmp_path):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    demo.psql(example(PAGE, "prepare") + example(PAGE, "load"), cwd=tmp_path)

    def load_text(text, encoding="cp1252", **options):
        (tmp_path / "examples/pedidos.csv").write_bytes(text.encode(encoding))
        return demo.psql(example(PAGE, "load"), cwd=tmp_path, **options)

    return load_text


def test_the_sample_is_planned(demo, load):
    assert demo.query("TABLE pedidos ORDER BY 1") == ORDERS
    assert sorted((row[2], row[5]) for row in demo.query(example(PAGE, "solve"))) \
        == [(order[0], None) for order in ORDERS]
    assert demo.value("SELECT count(*) FROM pg_largeobject_metadata") == 0


def test_other_exports_give_the_same_orders(demo, load):
    header, rows = SAMPLE.split("\r\n", 1)
    for text, encoding in [
        (SAMPLE, "utf-8"),
        (SAMPLE, "utf-8-sig"),
        (SAMPLE.replace("\r\n", "\n", 3).rstrip(), "cp1252"),
        (f"sep=;\r\nPedidos do dia;;\r\n\r\n{header.upper()}\r\n  \r\n{rows};;;;;;;\r\n", "cp1252"),
        ("".join(f"Obs.; {line} ;\r\n" for line in SAMPLE.splitlines()), "cp1252"),
        (SAMPLE.replace(";", "\t").replace("Pão\t", "Pão;").replace("São ", "São\xa0"), "cp1252"),
    ]:
        load(text, encoding)
        assert demo.query("TABLE pedidos ORDER BY 1") == ORDERS, text


def test_what_cannot_be_read_is_refused_and_changes_nothing(demo, load):
    for text, encoding, message in [
        (SAMPLE, "utf-16", "UTF-16"),
        ("", "cp1252", "no row of the file has all these column names"),
        (SAMPLE.replace("Peso (kg)", "Peso (t)"), "cp1252", "all these column names"),
        (SAMPLE.replace("35,25", "35.25"), "cp1252", 'row 4: "35.25" is not a number'),
        (SAMPLE.replace("0,64", "0.640"), "cp1252", 'row 3: "0.640" is not a number'),
        (SAMPLE.replace("Feira da", "Feira; da"), "cp1252", "row 7 has 9 cells"),
        (SAMPLE + ";;Total;;5.396,5;;;\r\n", "cp1252", 'null value in column "order_id"'),
    ]:
        assert message in load(text, encoding, check=False).stderr
        assert demo.query("TABLE pedidos ORDER BY 1") == ORDERS
