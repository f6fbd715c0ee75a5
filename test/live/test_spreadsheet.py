"""spreadsheet_load reads what spreadsheets save, or says why it cannot; and its recipes work."""

import csv
import itertools
import json
import shutil
from contextlib import closing
from datetime import date, datetime, time, timedelta
from decimal import Decimal

import openpyxl
import psycopg2
import pytest

from harness import ROOT, run
from manual import example

PAGE = "docs/loading.md"
SAMPLE = (ROOT / "examples/pedidos.csv").read_bytes().decode("cp1252")
HEADER, BODY = SAMPLE.split("\r\n", 1)
COLUMNS = {"order_id": "Pedido", "customer_id": "Código do cliente", "name": "Nome",
           "category": "Categoria", "quantity": "Peso (kg)", "volume": "Volume (m³)"}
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


def rewritten(separator, change=str, quoting=csv.QUOTE_MINIMAL):
    """The sample as another program would write it."""
    class Echo:
        write = str

    writer = csv.writer(Echo, delimiter=separator, quoting=quoting)
    return "".join(writer.writerow(map(change, row))
                   for row in csv.reader(SAMPLE.splitlines(), delimiter=";"))


def in_english(cell):
    return cell.translate(str.maketrans(".,", ",.")) if cell[0] in "-0123456789" else cell


class Loader:
    """Loads files into the manual's table, or into one of the given columns."""

    def __init__(self, connection):
        self.cursor = connection.cursor()
        self.notices = connection.notices

    def rows(self, statement, parameters=None):
        self.cursor.execute(statement, parameters)
        return self.cursor.fetchall()

    def load(self, table, file, options):
        self.notices.clear()
        file = file.encode() if isinstance(file, str) else file
        [(count,)] = self.rows("SELECT spreadsheet_load(%s, %s, %s)",
                               (table, file, json.dumps(options)))
        return count

    def orders(self, file, **options):
        self.load("pedidos", file, {"columns": COLUMNS, "replace": True, **options})
        return self.rows("TABLE pedidos ORDER BY 1")

    def table(self, definition, file, **options):
        self.cursor.execute(f"DROP TABLE IF EXISTS t; CREATE TABLE t ({definition})")
        count = self.load("t", file, options)
        rows = self.rows("TABLE t")
        assert len(rows) == count
        return rows

    def column(self, kind, cells, heading="x", **options):
        file = "n;" + heading + "".join(f"\n{n};{cell}" for n, cell in enumerate(cells))
        return [value for _, value in self.table(f"n int, x {kind}", file, **options)]


@pytest.fixture(scope="module")
def loader(cluster):
    database = cluster.create_database("spreadsheets")
    database.psql(example(PAGE, "prepare"), cwd=ROOT)
    with closing(database.connect()) as connection:
        yield Loader(connection)
    cluster.postgres.query("DROP DATABASE spreadsheets WITH (FORCE)")


SAME_ORDERS = {
    **{encoding: SAMPLE.encode(encoding)
       for encoding in ["cp1252", "utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be"]},
    "line ends": SAMPLE.replace("\r\n", "\n", 2).replace("\r\n", "\r", 2).rstrip(),
    "titles": f'sep=;\nPedido "urgente";;\n\n{HEADER.upper()}\n  \n{BODY};;;;;;;\n',
    "other columns": "".join(f"Obs.; {line} ;\n" for line in SAMPLE.splitlines()),
    "a separator after each row": HEADER + "\n" + BODY.replace("\r", ";"),
    "tabs": rewritten("\t"),
    "commas": rewritten(","),
    "all quoted": rewritten("|", quoting=csv.QUOTE_ALL),
    "English": rewritten(",", in_english),
    "loose headings": SAMPLE.replace("m³", "m3").replace("Código do c", "CODIGO_DO_C"),
    "a heading on two lines": SAMPLE.replace("Peso (kg)", '"Peso\n(kg)"'),
    "coordinates from a map": SAMPLE.replace("-23,", "-23.").replace("-46,5", "-46.5"),
    "pasted text": SAMPLE.replace("São ", "Sa\u0303o\xa0").replace("0042", "\u200b0042\0"),
    "the header on each page": SAMPLE.replace("000104", f"{HEADER}\n000104"),
    "codes as formulas": SAMPLE.replace("0042", '="0042"'),
}


@pytest.mark.parametrize("form", SAME_ORDERS)
def test_other_forms_give_the_same_orders(loader, form):
    assert loader.orders(SAME_ORDERS[form]) == ORDERS
    assert loader.notices == []


@pytest.mark.parametrize("file, row", [
    (SAMPLE + "Total;;;;5.396,5;12,79;;", 8),
    (SAMPLE + ";;TOTAL GERAL:;;5.396,5;;;", 8),
    (SAMPLE + "Soma;6;5;;5.396,5;;;", 8),
    (SAMPLE.replace("000103", ";0042 Total;;;1.730,5;;;\n000103"), 4),
    (SAMPLE + "\nEmitido pelo sistema às 18:02", 9),
    (f"{HEADER}\n;;;;kg;m³;;\n{BODY}", 2),
])
def test_a_row_that_is_no_order_is_left_out_with_a_notice(loader, file, row):
    assert loader.orders(file) == ORDERS
    [notice] = loader.notices
    assert f"totals, units or remarks: row {row}\n" in notice


@pytest.mark.parametrize("word", ["Total", "TOTAL GERAL:", "Grand Total", "Summe", "Peso total"])
def test_a_total_is_no_order_wherever_its_word_stands(loader, word):
    header = ["id", "shop", "kg", "remark"]
    records = [["A1", "07", "1", ""], ["A2", "08", "2", "fragile"]]
    for order in itertools.permutations(range(4)):
        for place in (0, 1, 3):
            total = [word if at == place else "3" * (at == 2) for at in range(4)]
            file = "\n".join(";".join(row[at] for at in order) for row in [header, *records, total])
            assert loader.table("id text, shop text, kg int", file) \
                == [("A1", "07", 1), ("A2", "08", 2)], file
            assert "totals, units or remarks: row 4\n" in loader.notices[0]


@pytest.mark.parametrize("label", ["{} Total", "Total {}", "Total de {}", "{} Ergebnis"])
@pytest.mark.parametrize("definition", ["id text, shop text, kg int", "id text, kg int", "kg int"])
def test_subtotals_are_no_orders(loader, label, definition):
    file = (f"id;shop;kg\n7;a;1\n7;a;2\n{label.format(7)};;3\n8;b;4\n{label.format(8)};;4\n"
            "Total Geral;;7")
    assert [row[-1] for row in loader.table(definition, file)] == [1, 2, 4]
    assert "remarks: rows 4, 6, 7\n" in loader.notices[0]


def test_a_total_that_counts_the_orders(loader):
    assert loader.table("id int, shop text, town text, kg int",
                        "id;shop;town;kg\n7;a;Itu;1\n8;b;Itu;2\n2;Total;;3")[-1][0] == 8


@pytest.mark.parametrize("definition", ["id int, kg int", "name text, kg int", "kg int",
                                        "id int, name text, note text, kg int"])
def test_the_word_in_a_shops_name_makes_no_total(loader, definition):
    file = "id;name;note;kg\n1;Bar;;1\n2;Posto Total;;2\n3;Total Express;;3\n4;Som e Luz;;4"
    assert [row[-1] for row in loader.table(definition, file)] == [1, 2, 3, 4]


def test_a_shop_may_be_called_total(loader):
    file = "name;id;town;kg\nTotal;1;Itu;5\nPosto Total;2;;6\nTotal;;;11"
    definition = "name text, id int, town text, kg int"
    assert [row[1] for row in loader.table(definition, file)] == [1, 2]
    assert [row[1] for row in loader.table(definition, file, skip_rows=[2])] == [2]
    assert [row[1] for row in loader.table(definition, file, keep_rows=[4])] == [1, 2, None]


def test_a_failed_lookup_is_null_with_a_notice(loader):
    orders = loader.orders(SAMPLE.replace("-23,5403;-46,5704", "#N/D;#N/A"))
    assert orders == ORDERS[:3] + [ORDERS[3][:6] + (None, None)] + ORDERS[4:]
    assert ["in row 5" in notice for notice in loader.notices] == [True, True]


@pytest.mark.parametrize("file, message", [
    ("", "the file is empty"),
    (b"PK\3\4\0\0", "workbook"),
    (SAMPLE.encode("utf-16")[:-1], "cut short"),
    (SAMPLE.encode() + "7;7;Café;C2;1;1;;".encode("cp1252"), "encoding is in doubt"),
    (SAMPLE.encode("cp850", "replace"), "row 1: the encoding is in doubt"),
    (SAMPLE.encode("mac-roman", "replace"), "encoding is in doubt"),
    (SAMPLE.replace("Peso (kg)", "Peso (t)"), r'the file has no column "Peso \(kg\)"\n'),
    (SAMPLE.replace("Categoria", "Nome"), 'both "Nome" and "Nome"'),
    (SAMPLE.replace("Feira da", "Feira; da"), "row 7 has 9 cells, and the header has 8"),
    (SAMPLE.replace(";C1", ""), "row 5 has 7 cells"),
    (SAMPLE + "7,7,Loja Nova,C2,1,1,,", "row 8 has 1 cells"),
    (SAMPLE.replace("Feira", '"Feira'), "row 7 opens a quote that is never closed"),
    (SAMPLE.replace("João;C4", 'João 1/2";C4').replace("Emp", '"Emp', 1),
     "row 2 opens a quote that takes in the next row"),
    (SAMPLE.replace('""Três Irmãs""', '"Três" Irmãs'), "row 6 has text after a closing quote"),
    (SAMPLE.replace("0977", "4,56789E+13"), 'row 7, column "Código do cliente".*rounded away'),
    (SAMPLE.replace("480", "0,48 t"), r'row 3, column "Peso \(kg\)": "0,48 t" is not a number'),
    (SAMPLE.replace("-23,4581", "-23.458.100"), 'row 7, column "Latitude"'),
    (SAMPLE.replace("35,25", "35.25"), 'row 5.*"1.020" could be 1020 or 1.02'),
    (SAMPLE.replace("000105", "000102"), "row 6: duplicate key"),
    (SAMPLE + ";;;;5.396,5;12,79;;", 'row 8: null value in column "order_id"'),
], ids=lambda value: value[-40:] if isinstance(value, str) else "bytes")
def test_what_cannot_be_read_is_refused_and_changes_nothing(loader, file, message):
    loader.orders(SAMPLE)
    with pytest.raises(psycopg2.Error, match=message):
        loader.orders(file)
    assert loader.rows("TABLE pedidos ORDER BY 1") == ORDERS


def minutes(*counts):
    return [timedelta(minutes=count) for count in counts]


@pytest.mark.parametrize("kind, cells, options, values", [
    ("float8", ["1.250", "2,5"], {}, [1250, 2.5]),
    ("float8", ["1.250", "0.125"], {}, [1.25, 0.125]),
    ("float8", ["1,250", "1,000,000"], {}, [1250, 1e6]),
    ("float8", ["1,250"], {"decimal": "."}, [1250]),
    ("float8", ["1,250"], {"decimal": {"x": ","}}, [1.25]),
    ("float8", ["1 250,5", "(3)", "4-", "\u22125", "1,5E-02", "-"], {},
     [1250.5, -3, -4, -5, 0.015, None]),
    ("float8", ["R$ 1.234,50", "-R$ 2,00"], {}, [1234.5, -2]),
    ("float8", [" R$ -   ", " R$ 480,00 ", "R$ \u2013"], {}, [0, 480, 0]),
    ("float8", ["1,50 €", "- €"], {}, [1.5, 0]),
    ("float8", ["12 kg", "3"], {"heading": "X (kg)"}, [12, 3]),
    ("bigint", ["12.0", "12345678000195"], {}, [12, 12345678000195]),
    ("time", ["8:05", "8h", "8h30", "12:10 AM", "1:30:15 p.m.", "14:00h"], {},
     [time(8, 5), time(8), time(8, 30), time(0, 10), time(13, 30, 15), time(14)]),
    ("time", ["0,333333"], {"time_unit": "days"}, [time(8)]),
    ("interval", ["25:30", "15 min", "1h 30min", "1,5 horas", "1 day 02:00"], {},
     minutes(1530, 15, 90, 90, 1560)),
    ("interval", ["15", "2,5", "1e1"], {"heading": "x (min)"}, minutes(15, 2.5, 10)),
    ("date", ["03/04/2030", "25/04/30"], {}, [date(2030, 4, 3), date(2030, 4, 25)]),
    ("date", ["3/4/2030", "4/25/2030"], {}, [date(2030, 3, 4), date(2030, 4, 25)]),
    ("date", ["3.4.2030"], {"date_order": "DMY"}, [date(2030, 4, 3)]),
    ("date", ["2030/04/03", "5/5/2030"], {}, [date(2030, 4, 3), date(2030, 5, 5)]),
    ("date", ["3/dez/30", "03-Dec-30", "3. Dez. 2030", "terça-feira, 3 de dezembro de 2030",
              "Tuesday, December 3rd, 2030", "Dec 3, 30", "mar. 3 déc. 2030", "03DIC2030"], {},
     [date(2030, 12, 3)] * 8),
    ("date", [f"1/{month}./2030"
              for month in "jan fev mar abr mai jun jul ago set out nov".split()],
     {}, [date(2030, month, 1) for month in range(1, 12)]),
    ("timestamp", ["3/out/30 14:05", "Oct 3, 2030 2:05 PM", "2030-10-03T14:05"], {},
     [datetime(2030, 10, 3, 14, 5)] * 3),
    ("boolean", ["Sim", "NÃO", "x", "FALSO", "yes", ""], {},
     [True, False, True, False, True, None]),
    ("text[]", ["cold, small", "{a}", ""], {}, [["cold", "small"], ["a"], None]),
    ("text", ['"a\n\nb"', '"Zé" Bar', '3/4"', "n/a", "1.0"], {},
     ["a\n\nb", '"Zé" Bar', '3/4"', "n/a", "1.0"]),
    ("text", ['"a', 'b"'], {"quotes": False}, ['"a', 'b"']),
])
def test_values(loader, kind, cells, options, values):
    assert loader.column(kind, cells, **options) == values


@pytest.mark.parametrize("kind, cells, options, message", [
    ("numeric", ["7", "1,250"], {}, '(?s)row 3.* could be 1250 or 1.25.*"decimal"'),
    ("numeric", ["12 kg", "3"], {}, "row 2.* is not a number"),
    ("numeric", ["12 kg", "3 t"], {}, "is not a number"),
    ("integer", ["1", "2,5"], {}, "row 3: invalid input syntax for type integer"),
    ("varchar(3)", ["abc", "abcd"], {}, "row 3: value too long"),
    ("interval", ["15"], {}, '(?s)without a unit.*"time_unit"'),
    ("time", ["8:75"], {}, "is not a time"),
    ("time", ["25:00"], {}, "row 2: date/time field value out of range"),
    ("date", ["03/04/2030"], {}, '(?s)row 2.* in doubt.*"date_order"'),
    ("date", ["25/04/2030", "04/25/2030"], {}, "in doubt"),
    ("date", ["21/dez"], {}, "is not a date"),
    ("date", ["21/dez 10:30"], {}, "is not a date"),
    ("date", ["31/fev/30"], {}, "row 2: date/time field value out of range"),
    ("date", ["47576"], {}, "is not a date"),
    ("text", ["a"], {"decimals": ","}, 'unknown option "decimals"'),
    ("text", ["a"], {"decimal": "comma"}, 'option "decimal" must be'),
    ("text", ["a"], {"columns": {"y": "x"}}, 'names "y", which is no column of t'),
])
def test_doubts(loader, kind, cells, options, message):
    with pytest.raises(psycopg2.Error, match=message):
        loader.column(kind, cells, **options)


def test_other_columns_settle_a_number_but_pasted_coordinates_do_not(loader):
    assert loader.table("kg float8, m3 float8", "kg;m3\n1.250;0,5") == [(1250, 0.5)]
    assert loader.table("kg float8, lat float8", 'kg,lat\n"1,250",-23.550') == [(1250, -23.55)]
    assert loader.table("kg float8, m3 float8", "kg;m3\n1,250;0,5\n1,000.5;1")[0] == (1250, 0.5)
    for file in ["kg;lat\n1.250;-23.55", "kg;lat\n1.250;-23,55\n12.5;-23,56"]:
        with pytest.raises(psycopg2.Error, match="could be 1250 or 1.25"):
            loader.table("kg float8, lat float8", file)


def test_encodings(loader):
    assert loader.table("x text", "x\n🚚 a\\0041".encode("utf-16")) == [("🚚 a\\0041",)]
    assert loader.table("x text", "x\nСклад".encode("cp1251"), encoding="cp1251") == [("Склад",)]


def test_a_database_that_is_not_in_utf8(new_database):
    database = new_database("TEMPLATE template0 ENCODING WIN1252 LOCALE 'C'")
    database.psql(example(PAGE, "prepare"), cwd=ROOT)
    with closing(database.connect()) as connection:
        assert Loader(connection).orders(SAMPLE.encode("utf-16")) == ORDERS


def test_columns_that_the_file_lacks(loader):
    assert loader.table("id int GENERATED ALWAYS AS IDENTITY, a int, b int DEFAULT 7, c int, d int,"
                        " e int GENERATED ALWAYS AS (2 * a) STORED",
                        "a,d\n4,5", columns={"d": None}) == [(1, 4, 7, None, None, 8)]
    [notice] = loader.notices
    assert 'no such column: "c"\n' in notice


def test_rows_are_added_unless_replaced(loader):
    loader.table("a int", "a\n1")
    loader.load("t", "a\n2", {})
    assert loader.rows("TABLE t") == [(1,), (2,)]


def test_an_insert_of_ones_own(loader):
    assert loader.rows(
        "SELECT line, cell[1], spreadsheet_number(cell[2], line)"
        " FROM spreadsheet_rows(%s, 'Nome', 'Peso (kg)')", (SAMPLE.encode("cp1252"),)
    ) == [(line, order[2], order[4]) for line, order in enumerate(ORDERS, 2)]
    assert loader.rows("SELECT spreadsheet_text(%s)", (SAMPLE.encode("utf-8-sig"),)) == [(SAMPLE,)]
    assert loader.rows("""SELECT * FROM spreadsheet_split('a; ;"b;"', ';')""") \
        == [(1, ["a", None, "b;"])]
    with pytest.raises(psycopg2.Error, match='row 4: "12.5" is not a number'):
        loader.rows("SELECT spreadsheet_number('12.5', 4)")


def test_a_workbook(loader, tmp_path):
    book = openpyxl.Workbook()
    sheet = book.create_sheet("Pedidos")
    for row in [["Pedidos do dia"], [], ["Pedido", "CNPJ", "Nome", "Peso", "Abre", "Dia"],
                ["007", 12345678000195, 'São "J", SA', 1.125, time(8, 30), date(2030, 4, 3)]]:
        sheet.append(row)
    book.save(tmp_path / "pedidos.xlsx")
    run("sh", "-ec", example(PAGE, "workbook", "sh"), cwd=tmp_path)
    assert loader.table("pedido text, cnpj text, nome text, peso float8, abre time, dia date",
                        (tmp_path / "pedidos.csv").read_bytes(), decimal=".") \
        == [("007", "12345678000195", 'São "J", SA', 1.125, time(8, 30), date(2030, 4, 3))]
    with pytest.raises(psycopg2.Error, match='row 4, column "Nome"'):
        loader.table("nome int", (tmp_path / "pedidos.csv").read_bytes())


def test_the_sample_is_loaded_planned_and_exported(demo, tmp_path):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    demo.psql(2 * example(PAGE, "prepare").replace("TABLE", "TABLE IF NOT EXISTS")
              + 2 * example(PAGE, "load"), cwd=tmp_path)
    assert demo.query("TABLE pedidos ORDER BY 1") == ORDERS
    assert demo.value("SELECT count(*) FROM pg_largeobject_metadata") == 0

    demo.query("""UPDATE pedidos SET name = '=1+1;"x"' WHERE order_id = '000101'""")
    demo.psql(example(PAGE, "export"), cwd=tmp_path)
    file = (tmp_path / "plano.csv").read_bytes()
    assert file.startswith("\ufeffRota;".encode())
    rows = sorted(row[2:5] for row in csv.reader(file.decode().splitlines()[1:], delimiter=";"))
    assert len(rows) == len(ORDERS)
    assert rows[:2] == [['="000101"', "'=1+1;\"x\"", "1250,5"],
                        ['="000102"', "Empório São João", "480"]]
