"""Data compared as data, beside the pipelines that people use for it."""

import json
import random
import textwrap
from collections.abc import Callable
from importlib import import_module
from pathlib import Path
from xml.sax.saxutils import escape, quoteattr

from harness import CACHE, Command, Table, bench_program, duration, medians
from workloads import pair

ROWS = 1_000_000
SORT = 'diff <(sort "$0") <(sort "$1")'
JQ = 'diff <(jq -S . "$0") <(jq -S . "$1")'
# Ten times the input may take this many times the time and the memory. Sorting grows a little faster than its input.
MOST_GROWTH = 13
MOST_MEMORY = 4
# YAML and XML need a copy of their values, and the place of each.
MOST_MEMORY_FOR_KINDS = 6

Row = Callable[[int, random.Random], str]


def table_row(number: int, rng: random.Random) -> str:
    return f"{number},user{rng.getrandbits(32):08x},{rng.randrange(100_000) / 100},{rng.choice(['open', 'paid', 'late'])}\n"


def record(number: int, rng: random.Random) -> str:
    return f'{{"id":{number},"user":"{rng.getrandbits(32):08x}","price":{rng.randrange(100_000) / 100},"tags":["a","b"]}}\n'


def shuffled(name: str, header: str, row: Row, count: int) -> tuple[Path, Path]:
    """So many rows, and the same in another order with one in a thousand changed."""
    old, new = CACHE / f"{name}-{count}-old", CACHE / f"{name}-{count}-new"
    if not new.exists():
        rng = random.Random(1)
        rows = [row(number, rng) for number in range(count)]
        rng.shuffle(rows)
        CACHE.mkdir(parents=True, exist_ok=True)
        old.write_text(header + "".join(rows))
        for place in range(0, count, 1000):
            rows[place] = rows[place].replace(".", ".9", 1)
        rng.shuffle(rows)
        new.write_text(header + "".join(rows))
    return old, new


def rows(count: int) -> tuple[Path, Path]:
    return shuffled("rows", "id,user,price,state\n", table_row, count)


def records(count: int) -> tuple[Path, Path]:
    return shuffled("records", "", record, count)


def short_items(name: str, layout: str, separator: str, item: Callable[[int], str], shuffles: bool) -> tuple[Path, Path]:
    """A million items in place of the `%s` of `layout`, and the same with one in a thousand replaced."""
    old, new = CACHE / f"short-{name}-old", CACHE / f"short-{name}-new"
    if not new.exists():
        items = [item(number) for number in range(ROWS)]
        old.write_text(layout % separator.join(items))
        for place in range(500, ROWS, 1000):
            items[place] = item(ROWS + place + 1)
        if shuffles:
            random.Random(1).shuffle(items)
        new.write_text(layout % separator.join(items))
    return old, new


def memory_per_input(command: Command, files: tuple[Path, Path]) -> float:
    return command.peak_megabytes() * 1e6 / sum(file.stat().st_size for file in files)


def against_pipelines(binary: Path) -> bool:
    table = Table("Data", "Pair", "Options", "bitdiff", "Pipeline", "Ratio", "Memory per input")
    for name, files, options, pipeline, most in [
        ("caniuse", pair("caniuse"), "--structure json", JQ, 0.2),
        ("log", pair("log"), "--ignore-order", SORT, 0.3),
        ("A million shuffled rows", rows(ROWS), "--structure csv --key id", SORT, 0.3),
    ]:
        ours = Command([binary, *options.split(), *files])
        peer = Command(["bash", "-c", pipeline, *files], {"LC_ALL": "C"})
        times = medians({"ours": ours.seconds, "peer": peer.seconds}, budget=4)
        ratio = times["ours"] / times["peer"]
        memory = memory_per_input(ours, files)
        cells = [*map(duration, times.values()), f"{ratio:.2f}", f"{memory:.1f}"]
        table.row(name, f"`{options}`", *cells, time=ratio <= most, memory=memory <= MOST_MEMORY)
    return table.holds


def at_ten_times_the_size(binary: Path) -> bool:
    table = Table("Data at ten times the size", "Options", "Rows", "Time", "Memory")
    for make, count, options in [
        (rows, 3 * ROWS, "--ignore-order"),
        (rows, 3 * ROWS, "--structure csv --key id"),
        (rows, ROWS, "--structure csv --ignore-order --abs-tol 0.5"),
        (records, ROWS, "--structure jsonl --key id"),
    ]:
        small, large = (Command([binary, *options.split(), *make(size)]) for size in (count // 10, count))
        times = medians({"small": small.seconds, "large": large.seconds})
        time = times["large"] / times["small"]
        memory = large.peak_megabytes() / small.peak_megabytes()
        cells = [f"`{options}`", f"{count // 10:,} to {count:,}", f"{time:.1f}", f"{memory:.1f}"]
        table.row(*cells, time=time <= MOST_GROWTH, memory=memory <= MOST_GROWTH)
    return table.holds


def memory_table(binary: Path, title: str, cases: list[tuple[str, tuple[Path, Path], str]]) -> bool:
    table = Table(title, "Items", "Options", "Bytes each", "Memory per input")
    for name, files, options in cases:
        memory = memory_per_input(Command([binary, *options.split(), *files]), files)
        cells = [name, f"`{options}`", f"{files[0].stat().st_size / ROWS:.0f}", f"{memory:.1f}"]
        table.row(*cells, memory=memory <= MOST_MEMORY)
    return table.holds


def memory_for_short_items(binary: Path) -> bool:
    integers = short_items("integers", "[%s]", ",", str, False)
    lines = short_items("lines", "%s\n", "\n", str, True)
    narrow = short_items("rows", "id,v\n%s\n", "\n", lambda n: f"{n},{n % 7}", True)
    objects = short_items("objects", "[%s]", ",", lambda n: f'{{"id":{n}}}', False)
    tiny_records = short_items("records", "%s\n", "\n", lambda n: f'{{"id":{n}}}', True)
    points = short_items("points", "[%s]", ",", lambda n: f"[{n % 997},{n % 991}]", False)
    digits = short_items("digits", "[%s]", ",", lambda n: str(n**3 // 7 % 10), False)
    within_the_goal = [
        ("Integers", integers, "--structure json"),
        ("Shuffled integers, one a line", lines, "--ignore-order"),
        ("Shuffled rows of two cells", narrow, "--structure csv --key id"),
        ("Objects of one member", objects, "--structure json"),
        ("Shuffled records of one member", tiny_records, "--structure jsonl --key id"),
    ]
    known_misses = [
        ("Arrays of two small numbers", points, "--structure json"),
        ("Digits", digits, "--structure json"),
        ("Integers", integers, "--structure json --abs-tol 0.1"),
    ]
    holds = memory_table(binary, "Data with short items", within_the_goal)
    memory_table(binary, "Known misses, which do not fail the run", known_misses)
    return holds


def data(binary: Path, _names: list[str]) -> bool:
    """JSON, tables and unordered lines."""
    return all([against_pipelines(binary), at_ten_times_the_size(binary), memory_for_short_items(binary)])


def as_yaml(value: object) -> str:
    yaml = import_module("yaml")
    return str(yaml.dump(value, Dumper=yaml.CSafeDumper, sort_keys=False, allow_unicode=True))


def as_xml(value: object, name: str = "document", attributes: str = "", indent: str = "") -> str:
    """Each member is an element of its name. A name that XML does not allow becomes an attribute."""
    if isinstance(value, dict):
        inner = [
            as_xml(child, key, "", indent + " ")
            if key.isidentifier()
            else as_xml(child, "member", f" name={quoteattr(key)}", indent + " ")
            for key, child in value.items()
        ]
    elif isinstance(value, list):
        inner = [as_xml(child, "item", "", indent + " ") for child in value]
    else:
        text = value if isinstance(value, str) else json.dumps(value)
        allowed = "".join(character for character in text if character >= " " or character in "\t\n")
        return f"{indent}<{name}{attributes}>{escape(allowed)}</{name}>\n"
    return f"{indent}<{name}{attributes}>\n{''.join(inner)}{indent}</{name}>\n"


def openapi_as(kind: str, copies: int) -> list[Path]:
    """The pair `openapi` as YAML or XML. Several copies of it lie side by side in one document."""
    files = [CACHE / f"openapi-{copies}-{side}.{kind}" for side in ("old", "new")]
    for source, file in zip(pair("openapi"), files, strict=True):
        if file.exists():
            continue
        if copies == 1:
            text = (as_yaml if kind == "yaml" else as_xml)(json.loads(source.read_bytes()))
        else:
            one = openapi_as(kind, 1)[files.index(file)].read_text()
            if kind == "yaml":
                text = "".join(f"copy{number}:\n{textwrap.indent(one, ' ')}" for number in range(copies))
            else:
                text = "<all>" + "".join(f"<copy{number}>{one}</copy{number}>" for number in range(copies)) + "</all>"
        file.write_text(text)
    return files


def kinds(binary: Path, _names: list[str]) -> bool:
    """YAML and XML, beside their parsers alone. bitdiff writes its default output, with its hints, to a file."""
    parsers = bench_program("parsers", ["--no-default-features", "--features", "yaml,xml"], {})
    columns = ["Kind", "Size", "bitdiff", "Parser", "Ratio", "Memory per input", "Time at ten times the size"]
    table = Table("Kinds of data", *columns)
    for kind in ("yaml", "xml"):
        old, new = openapi_as(kind, 1)
        ours = Command([binary, "--structure", kind, old, new])
        large = Command([binary, "--structure", kind, *openapi_as(kind, 10)])
        parser = Command([parsers, kind, old, new])
        times = medians({"ours": ours.seconds, "parser": parser.seconds, "large": large.seconds}, budget=8)
        ratio, growth = times["ours"] / times["parser"], times["large"] / times["ours"]
        memory = memory_per_input(ours, (old, new))
        cells = [kind, f"{new.stat().st_size / 1e6:.1f} MB", duration(times["ours"]), duration(times["parser"])]
        cells += [f"{ratio:.2f}", f"{memory:.1f}", f"{growth:.1f}"]
        table.row(*cells, time=ratio <= 1, memory=memory <= MOST_MEMORY_FOR_KINDS, growth=growth <= MOST_GROWTH)
    return table.holds
