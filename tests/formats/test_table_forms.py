"""One table, saved in many ways, gives one result; an unclear file gives a message instead."""

import codecs
import csv
import io
from fractions import Fraction

import openpyxl
import pytest

from lowerbounds import InputError
from lowerbounds.formats.games import read_game

HEADER = ["Firm", "Rival", "Firm payoff", "Rival payoff"]
BODY = [
    ["Café", "Bas", "1230.5", "0.25"],
    ["Café", "Élevé", "-1.5", "2500"],
    ["Wait, then see", "Bas", "25", "0.125"],
    ["Wait, then see", "Élevé", "0", "7"],
]
LABELS = (("Café", "Wait, then see"), ("Bas", "Élevé"))
CELLS = {
    (0, 0): (Fraction(2461, 2), Fraction(1, 4)),
    (0, 1): (Fraction(-3, 2), 2500),
    (1, 0): (25, Fraction(1, 8)),
    (1, 1): (0, 7),
}


def saved(rows, delimiter=",", end="\n", **options):
    text = io.StringIO()
    csv.writer(text, delimiter=delimiter, lineterminator=end, **options).writerows(rows)
    return text.getvalue()


def respelled(spellings):
    return [HEADER, *([spellings.get(cell, cell) for cell in row] for row in BODY)]


def workbook(*sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for number, rows in enumerate(sheets):
        sheet = book.create_sheet(f"S{number}")
        for row in rows:
            sheet.append(row)
    book.save(data := io.BytesIO())
    return data.getvalue()


ROWS = [HEADER, *BODY]
CLEAN = saved(ROWS)
COMMAS = [[cell.replace(".", ",") for cell in row] for row in ROWS]
NUMERIC = [HEADER, *([*row[:2], *map(float, row[2:])] for row in BODY)]
FORMS = {
    "utf-8 mark": CLEAN.encode("utf-8-sig"),
    "utf-16": CLEAN.encode("utf-16"),
    "utf-16 big-endian": codecs.BOM_UTF16_BE + CLEAN.encode("utf-16-be"),
    "utf-16 unmarked": CLEAN.encode("utf-16-le"),
    "utf-32": CLEAN.encode("utf-32"),
    "windows-1252": CLEAN.encode("cp1252"),
    "decomposed accents": CLEAN.replace("é", "e\u0301", 1),
    "crlf": saved(ROWS, end="\r\n"),
    "cr": saved(ROWS, end="\r"),
    "no last newline": CLEAN.rstrip(),
    "tabs": saved(ROWS, "\t"),
    "excel unicode text": saved(COMMAS, "\t", "\r\n").encode("utf-16"),
    "semicolons": saved(ROWS, ";"),
    "decimal commas": saved(COMMAS, ";"),
    "quoted decimal commas": saved(COMMAS),
    "declared separator": "sep=;\n" + saved(COMMAS, ";"),
    "all quoted": saved(ROWS, quoting=csv.QUOTE_ALL),
    "spaces": saved([[f" {cell} " for cell in row] for row in ROWS]),
    "header case": saved([[" FIRM", "rival ", "firm_Payoff", "RIVAL  PAYOFF"], *BODY]),
    "bare header": saved([["a", "b", "x", "y"], *BODY]),
    "header with ids": saved([["row index", "column_id", "u1", "u2"], *BODY]),
    "no header": saved(BODY),
    "title": "Pricing study\n\n" + CLEAN,
    "padded title": "Pricing study,,,\n,,,\n" + CLEAN,
    "title as wide as the header": "Prices, Paris, spring, final\n" + CLEAN,
    "wide title": "Prices, in Paris, Lyon, Nice, and Lille\n" + saved([list("abxy"), *BODY]),
    "title with commas above semicolons": "Prices, spring, final\n" + saved(COMMAS, ";"),
    "comments": "# first, second\n" + CLEAN + "# the end, at last\n",
    "empty rows": "\n" + CLEAN.replace("\n", "\n\n,,,\n"),
    "margins": saved([["", *row, ""] for row in ROWS]),
    "joined files": saved([HEADER, *BODY[:2]]) + "\ufeff" + saved([HEADER, *BODY[1:]]),
    "pandas index": saved([["", *HEADER], *([i, *row] for i, row in enumerate(BODY))]),
    "notes": saved([[*HEADER, "Notes"], [*BODY[0], "checked"], *BODY[1:]]),
    "seed and notes": saved([["Seed", *HEADER, "Notes"], *([7, *row, "ok"] for row in BODY)]),
    "payoffs swapped": saved([[a, b, y, x] for a, b, x, y in ROWS]),
    "columns by player": saved([[a, x, b, y] for a, b, x, y in ROWS]),
    "fractions": saved(respelled({"0.25": "1/4", "-1.5": "-1 1/2", "0.125": "1 / 8"})),
    "exponents": saved(respelled({"2500": "2.5E+03", "0.125": "125e-3", "-1.5": "−1.5"})),
    "grouped digits": saved(respelled({"1230.5": "1,230.5", "2500": "2,500"})),
    "grouped by points": saved(COMMAS, ";").replace("1230", "1.230").replace("2500", "2.500"),
    "xlsx": workbook(NUMERIC),
    "xlsx text": workbook(ROWS),
    "xlsx title": workbook([["Pricing study"], [], *NUMERIC]),
    "xlsx after a cover sheet": workbook([["Read me"], ["=1/0"], ["#REF!"]], NUMERIC),
}


@pytest.fixture
def write(tmp_path):
    def written(content):
        data = content.encode() if isinstance(content, str) else content
        path = tmp_path / ("table.xlsx" if data.startswith(b"PK") else "table.csv")
        path.write_bytes(data)
        return path

    return written


@pytest.mark.parametrize("form", FORMS)
def test_each_form_reads_as_the_clean_file(form, write):
    table = read_game(write(FORMS[form]))
    assert (table.shape, table.labels, table.cells) == ((2, 2), LABELS, CELLS)


@pytest.mark.parametrize("form", ["excel unicode text", "windows-1252", "xlsx title"])
@pytest.mark.parametrize(
    "command", ["audit --range -2 2500 --profile uniform", "match bimatrix --algorithm dmp --game"]
)
def test_both_commands_give_the_clean_result(command, form, write, cli):
    clean, other = (cli(*command.split(), write(c), "--json").json for c in (CLEAN, FORMS[form]))
    for field in ("verdict", "output", "worst_regret", "witness"):
        assert other[field] == clean[field]


@pytest.mark.parametrize(
    ("encoding", "labels"),
    [("cp1251", ("Высокая цена", "Низкая цена")), ("cp932", ("高い価格にする", "安い価格にする"))],
)
def test_other_code_pages(encoding, labels, write):
    rows = [[a, b, 1, 2] for a in labels for b in labels]
    assert read_game(write(saved([HEADER, *rows]).encode(encoding))).labels == (labels, labels)


@pytest.mark.parametrize("mark", ["", "NA", "?", "n/a", "NaN", "#N/A", " - "])
@pytest.mark.parametrize("save", [saved, workbook])
def test_marks_for_unobserved(mark, save, write):
    assert read_game(write(save(respelled({"25": mark})))).cells[1, 0] == (None, Fraction(1, 8))


@pytest.mark.parametrize("players", [2, 3, 4, 5])
@pytest.mark.parametrize("heading", ["payoff ", "x"])
def test_a_row_without_payoffs_declares_its_strategies(players, heading, write):
    header = [f"{word}{p}" for word in ("p", heading) for p in range(players)]
    declared, observed = ["new"] * players + [""] * players, ["old"] * players + [1] * players
    table = read_game(write(saved([header, declared, observed])))
    assert table.labels == (("new", "old"),) * players
    assert table.cells[(1,) * players] == (1,) * players


def test_labels_that_look_like_something_else_stay_labels(write):
    table = read_game(write("a,b,x,y\nNA,1e3,1,2\n#1,1000,3,4\n#2,1000\n#2,1e3,5,6\n"))
    assert table.labels == (("NA", "#1", "#2"), ("1e3", "1000"))


def test_a_merged_label_belongs_to_each_of_its_rows(tmp_path):
    book = openpyxl.load_workbook(io.BytesIO(workbook(NUMERIC)))
    book.active.merge_cells("A2:A3")
    book.save(tmp_path / "merged.xlsx")
    assert read_game(tmp_path / "merged.xlsx").cells == CELLS


REFUSALS = {
    r":2: '1,234' could be 1.234 or 1234": "a;b;x;y\nu;l;1,234;5\n",
    r":2: '1.234' could be 1.234 or 1234": "a;b;x;y\nu;l;1.234;5\n",
    r":2: column 5 holds '1' but has no heading": "a,b,x,y\nu,l,0,5,1\n",
    r":3: 'high' is not a number": "a,b,x,y\nu,l,1,2\nu,r,high,2\n",
    r":2: 'crash' is not a number": "a,b,x,y,notes\nu,l,crash,crash\nd,l,1,2\nd,r,1,2\n",
    r":2: '2024-01-02' is not a number.*fraction into a date": "a,b,x,y\nu,l,2024-01-02,1\n",
    r":2: '5%' is not a number.*without %": "a,b,x,y\nu,l,5%,1\n",
    r":2: 'inf' is not a number": "a,b,x,y\nu,l,inf,1\n",
    r":2: '1/0' divides by zero": "a,b,x,y\nu,l,1/0,1\n",
    r":2: a quotation mark is never closed": 'a,b,x,y\n"u,l,1,2\nd,l,1,2\n',
    r":3: column 2 names no strategy": "a,b,x,y\nu,l,1,2\nTotal,,1,2\n",
    r":3: the row has only 2 of 4 cells": "a,b,x,y\nu,l,1,2\nSource: us, 2024\n",
    r":1: .* could be a header or data": "0,1,2,3\nu,l,1,2\nu,r,1,2\n",
    r"looks like a matrix": "Row,Left,Middle,Right\nUp,1,2,3\nDown,4,5,6\n",
    r":1: found 3 columns": "a,b,x\nu,l,1\n",
    r":1: the column 'x se' seems to hold neither": "a,b,x,y,x se,y se\nu,l,1,2,3,4\n",
    r":1: the column 'Seed' seems to hold neither": "Seed,Soil,x,y\nu,l,1,2\n",
    r":2: there is a zero byte": "a,b,x,y\nu\0,l,1,2\n",
    r"has no rows under its header": "a,b,x,y\n",
    r"is empty": "",
    r"old or encrypted Excel file": b"\xd0\xcf\x11\xe0" + bytes(100),
    r"is not a readable xlsx workbook": workbook(NUMERIC)[:-40],
    r"\['S0', 'S1'\] all hold tables": workbook(NUMERIC, NUMERIC),
    r"cell C4 holds the error '#DIV/0!'": workbook(respelled({"25": "#DIV/0!"})),
    r"formula in cell C4 was never calculated": workbook(respelled({"25": "=5*5"})),
}


@pytest.mark.parametrize("message", REFUSALS)
def test_unclear_files_name_the_cause(message, write):
    with pytest.raises(InputError, match=message):
        read_game(write(REFUSALS[message]))


def test_options_settle_what_is_unclear(write):
    unclear = write("a;b;x;y\nu;l;1,234;5\n")
    assert read_game(unclear, decimal=",").cells == {(0, 0): (Fraction(617, 500), 5)}
    assert read_game(unclear, decimal=".").cells == {(0, 0): (1234, 5)}
    two_sheets = write(workbook(NUMERIC[:2], NUMERIC))
    assert read_game(two_sheets, sheet="S1").cells == CELLS
    with pytest.raises(InputError, match="no sheet 'S2'"):
        read_game(two_sheets, sheet="S2")


def test_repeated_rows_must_agree_unless_means_are_asked_for(write):
    agreeing = "Title\n\na,b,x,y\nu,l,NA,2\nu,r,0,0\nu,l,1,2.0\n"
    assert read_game(write(agreeing)).cells[0, 0] == (1, 2)
    conflicting = write(agreeing + "u,l,2,?\nu,l,4,5\n")
    with pytest.raises(InputError, match=r"line 6 and line 7 disagree about \('u', 'l'\)"):
        read_game(conflicting)
    assert read_game(conflicting, means=True).cells[0, 0] == (Fraction(7, 3), 3)
