"""Reads a bill of materials from its sheet, as a user does."""

from itertools import count, takewhile

import UtilsAssembly


def add_assembly_bill(assembly):
    """The Assembly workbench's own, as stored documents have it."""
    bill = UtilsAssembly.getBomGroup(assembly).newObject("Assembly::BomObject", "Bill of Materials")
    bill.columnsNames = [
        "Index", "Name", "Quantity", ".Designation", ".Maker", ".CatalogueMass", ".AdapterCode", ".Verdict",
    ]  # fmt: skip
    return bill


def bill_lines(sheet):
    """Return each row by its headings, with the values that the sheet shows."""

    def row(number):
        return [sheet.get(cell) if sheet.getContents(cell := f"{column}{number}") else "" for column in "ABCDEFGH"]

    return [dict(zip(row(1), cells, strict=True)) for cells in takewhile(any, map(row, count(2)))]


def line_of(sheet, description):
    (line,) = (line for line in bill_lines(sheet) if line["Description"] == description)
    return line


def is_marked_out_of_date(sheet):
    lines = bill_lines(sheet)
    return {line["Item"] for line in lines} == {"out of date"} and all(line["Verdict"] != "pass" for line in lines)
