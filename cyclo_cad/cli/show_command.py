import argparse

from cyclo_cad.catalogue.gearbox import Gearbox
from cyclo_cad.cli import options
from cyclo_cad.cli.model_options import add_model_options, chosen_model
from cyclo_cad.cli.model_text import adapters_text, model_text
from cyclo_cad.cli.screen import print_answer
from cyclo_cad.cli.show_blocks import gearbox_blocks
from cyclo_cad.datasheet import corrections, datasheet, listed_facts, value_text
from cyclo_cad.terminal import print_json, section, table

EXAMPLE = "cyclo-cad show F4CF-DA25-119 --adapter H50G"

_IN_SENTENCES = ("Installation", "Service")  # groups of facts that are too wordy for the table


def add_arguments(parser: argparse.ArgumentParser) -> None:
    options.add_designation(parser)
    add_model_options(parser, detail=False)
    options.add_output_form(parser)


def run(args: argparse.Namespace) -> int:
    gearbox, envelope = chosen_model(args)
    if args.json:
        print_json(datasheet(gearbox, envelope))
    else:
        parts = (_ratings_text(gearbox), model_text(envelope), adapters_text(gearbox))
        full = "\n\n".join(part.strip("\n") for part in parts if part)
        print_answer(full, gearbox_blocks(gearbox, envelope), args.full)
    return 0


def _ratings_text(gearbox: Gearbox) -> str:
    fields, rows, long_ones = gearbox.facts.fields, [], []
    notes: dict[str, list[str]] = {}
    worded: dict[str, list[str]] = {heading: [] for heading in _IN_SENTENCES}
    group = ""
    for name, fact in listed_facts(gearbox):
        field, text = fields[name], value_text(fact.value)
        if fact.note and not fact.printed:
            notes.setdefault(fact.note, []).append(field.label)
        if field.group in worded:
            amount = f"{text} {fact.unit}".strip()
            worded[field.group].append(f"{field.label}: {amount} ({fact.provenance}; {fact.source})")
            continue
        if len(text) > 20:
            unit = f", in {fact.unit}" if fact.unit else ""
            long_ones.append(f"{field.group}, {field.label}{unit}: {text} ({fact.provenance}; {fact.source})")
            continue
        if field.group != group:
            group = field.group
            rows.append((group, "", "", "", ""))
        rows.append((f"  {field.label}", text, fact.unit, fact.provenance, fact.source))
    corrected = [
        "{source}, {item}: printed {printed}; right is {right}. {reason}".format(**entry)
        for entry in corrections(gearbox)
    ]
    return (
        f"{gearbox.designation}, from the {gearbox.frame.edition.title}. What is not listed is not printed.\n\n"
        + table(rows, right=[1])
        + section("Tables", long_ones)
        + "".join(section(heading, entries) for heading, entries in worded.items())
        + section("Notes", [f"{'; '.join(labels)}: {note}" for note, labels in notes.items()])
        + section("Corrections to the catalogue", corrected)
    )
