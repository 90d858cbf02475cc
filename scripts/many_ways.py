"""Builds one known machine in many ways in real FreeCAD, and counts how often the product gets it right.

    python scripts/many_ways.py 2000 --jobs 2
    python scripts/many_ways.py 1 --first 417 --save documents

The exit status is 1 if any document is judged wrong, or could not be built.
"""

import argparse
import json
import os
import sys
import tempfile
import traceback
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from pathlib import Path
from textwrap import indent

ROOT = Path(__file__).resolve().parent.parent
REQUEST = "CYCLO_MANY_WAYS"
SEEDS_PER_PROCESS = 50
NOT_BUILT = "not built"
Row = tuple[int, str, str, str]  # seed, grade, fault, detail

sys.path.insert(0, str(ROOT / "tests" / "freecad" / "inside"))


def main() -> int:
    from cyclo_test_ways_recipe import draw  # type: ignore[import-not-found]

    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("count", type=int, help="how many seeds")
    parser.add_argument("--first", type=int, default=0, help="the first seed")
    parser.add_argument("--jobs", type=int, default=1, help="how many FreeCADs run at once")
    parser.add_argument("--save", type=Path, metavar="FOLDER", help="keep each document as FOLDER/SEED/Machine.FCStd")
    options = parser.parse_args()
    if options.count < 1 or options.jobs < 1:
        parser.error("count and --jobs must be at least 1")

    seeds = list(range(options.first, options.first + options.count))
    size = min(SEEDS_PER_PROCESS, -(-len(seeds) // options.jobs))
    batches = [seeds[start : start + size] for start in range(0, len(seeds), size)]
    grades, faults = Counter[str](), Counter[str]()
    with ThreadPoolExecutor(options.jobs) as pool:
        for rows in pool.map(lambda batch: run_batch(batch, options.save), batches):
            for seed, grade, fault, detail in rows:
                grades[grade] += 1
                if fault:
                    faults[fault] += 1
                if fault or options.save:
                    text = f"{draw(seed)}\n{indent(detail.strip(), '> ')}".strip()
                    print(f"seed {seed}: {fault or grade}\n{indent(text, '    ')}\n", flush=True)

    clear = sum(not draw(seed).doubts() for seed in seeds)
    print(f"{len(seeds)} documents, {clear} of them with nothing doubtful")
    print(", ".join(f"{grade} {grades[grade]}" for grade in ("right", "inconclusive", "noted", "wrong")))
    for fault, count in faults.most_common():
        print(f"    {fault} {count}")
    return 1 if faults else 0


def run_batch(seeds: list[int], save: Path | None) -> list[Row]:
    """Judge the seeds in one FreeCAD. If it dies, that counts against the seed at hand, and another takes the rest."""
    from cyclo_cad.errors import InputError
    from cyclo_cad.host.locate import find_freecad
    from cyclo_cad.host.process import freecad_environment, run_process

    rows: list[Row] = []
    while left := seeds[len(rows) :]:
        with tempfile.TemporaryDirectory(prefix="cyclo-ways-") as home:
            request = json.dumps([left, str(save.resolve()) if save else ""])
            environment = freecad_environment() | {"FREECAD_USER_HOME": home, "FREECAD_USER_TEMP": home}
            command = [str(find_freecad()), "-M", str(ROOT), str(Path(__file__).resolve())]
            answers = Path(home, "answers.jsonl")
            answers.touch()
            with suppress(InputError):  # it hangs
                run_process(command, Path(home), environment | {REQUEST: request}, 120 + 10 * len(left))
            rows += [tuple(json.loads(line)) for line in answers.read_text("utf-8").splitlines()]
            if len(rows) < len(seeds):
                last_words = Path(home, "log.txt").read_text("utf-8", "replace")[-1500:]
                rows.append((seeds[len(rows)], "wrong", "crash", f"FreeCAD ended or hung:\n{last_words}"))
    return rows


def judge_in_freecad(seeds: list[int], save: str) -> None:
    from cyclo_test_ways_judge import judge_recipe  # type: ignore[import-not-found]
    from cyclo_test_ways_recipe import draw

    with open("answers.jsonl", "w", encoding="utf-8") as answers:
        for seed in seeds:
            folder = Path(save, str(seed)).resolve()
            folder.mkdir(parents=True, exist_ok=True)
            try:
                row = (seed, *judge_recipe(draw(seed), folder, bool(save)))
            except Exception:
                row = (seed, NOT_BUILT, NOT_BUILT, traceback.format_exc(limit=-3))
            print(json.dumps(row), file=answers, flush=True)


if REQUEST in os.environ:  # FreeCAD runs this file under another name, and twice if it raises
    try:
        judge_in_freecad(*json.loads(os.environ[REQUEST]))
    except BaseException:
        print(traceback.format_exc(), file=sys.__stderr__, flush=True)
    os._exit(0)
elif __name__ == "__main__":
    sys.exit(main())
