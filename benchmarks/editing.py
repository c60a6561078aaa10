"""How quickly the language server follows typing, beside SWI-Prolog's `xref_source`.

Usage: python -m benchmarks.editing CORPUS_FOLDER [GRAMMAR...]

The server's times are those that a client waits, by the clock, so they need a quiet machine.
The lines marked CPU are the server's mean CPU time for a key. The peer's time is CPU time too.
"""

import argparse
import math
import os
import random
import re
import sys
import time
from pathlib import Path
from statistics import median, quantiles

from benchmarks.xref import xref_seconds
from tests.server.client import PULLING, Client

_RULES_TYPED = 1
_NAMES_CHANGED = 10
_SAMPLES = 200
_QUERIES = ("hover", "completion", "definition")
_MOST_OF_PEER = 1 / 5
_MOST_SECONDS = {"idle": 0.05, "during a parse": 0.2}
_PLAIN_USE = re.compile(r"---> ([a-z]\w*)")
# Top-down, it tries every way to group the words before it finds that none will do.
_ENDLESS = "s ---> xs, [b].\nxs ---> [a], xs.\nxs ---> [a], [a], xs.\nxs ---> [].\n"


def timed(action, *arguments):
    started = time.perf_counter()
    action(*arguments)
    return time.perf_counter() - started


def cpu_seconds(process):
    """Not a number, where there is no /proc."""
    status = Path(f"/proc/{process}/stat")
    if not status.exists():
        return math.nan
    user, system = status.read_text().rpartition(")")[2].split()[11:13]
    return (int(user) + int(system)) / os.sysconf("SC_CLK_TCK")


def press(client, uri, offset, key):
    """The seconds from sending a key to having the findings."""
    change = client.change(uri, offset, offset, key)
    return timed(lambda: (client.notify("textDocument/didChange", change), client.pull(uri)))


def changing_names(client, uri, chance):
    """Every key leaves a readable rule, and a new grammar to analyse."""
    for _ in range(_NAMES_CHANGED):
        end = chance.choice(list(_PLAIN_USE.finditer(client.texts[uri]))).end()
        yield from (press(client, uri, end + at, key) for at, key in enumerate("_new"))
        client.edit(uri, end, end + len("_new"), "")


def typing_rules(client, uri, chance):
    """Most keys leave a half-typed rule."""
    for _ in range(_RULES_TYPED):
        text = client.texts[uri]
        use = chance.choice(list(_PLAIN_USE.finditer(text)))
        start = text.rfind("\n", 0, use.start()) + 1
        head = text[start : use.start()]
        press(client, uri, start, f"{head}\n")
        for offset, key in enumerate(f"---> [new], {use[1]}.", start=start + len(head)):
            yield press(client, uri, offset, key)


def query_times(client, uri, chance):
    uses = chance.sample(list(_PLAIN_USE.finditer(client.texts[uri])), _SAMPLES)
    places = [client.place(uri, chance.randrange(*use.span(1))) for use in uses]
    return {
        query: [timed(client.request, f"textDocument/{query}", place) for place in places]
        for query in _QUERIES
    }


def percentile_95(times):
    return quantiles(times, n=20)[-1]


def measure(path):
    """Prints the figures for one grammar, and returns whether they meet the targets."""
    chance = random.Random(1)
    peer = min(xref_seconds(path) for _ in range(2))
    with Client(PULLING, initializationOptions={"parseTimeout": 600}) as client:
        uri = client.open(path.resolve().as_uri(), path.read_text(encoding="utf-8"))
        opening = timed(client.pull, uri)
        edits, spent = {}, {}
        for kind, keys in (("typing a rule", typing_rules), ("changing a name", changing_names)):
            before = cpu_seconds(client.process.pid)
            edits[kind] = list(keys(client, uri, chance))
            spent[kind] = (cpu_seconds(client.process.pid) - before) / len(edits[kind])
        queries = {"idle": query_times(client, uri, chance)}
        endless = client.open("untitled:endless", _ENDLESS)
        parse = client.start_command(
            "parseSentence", uri=endless, sentence="a " * 80 + "b a", strategy="top-down"
        )
        queries["during a parse"] = query_times(client, uri, chance)
        assert not client.is_answered(parse), "the parse ended too soon to be in the way"
    print(path.name)
    print(f"  {'xref_source':<42}{peer * 1000:7.0f} ms")
    print(f"  {'opening, to the first findings':<42}{opening * 1000:7.0f} ms")
    for kind, times in edits.items():
        figures = {"median": median(times), "95th": percentile_95(times), "CPU": spent[kind]}
        for name, seconds in figures.items():
            label = f"{kind}, key to findings, {name}"
            print(f"  {label:<42}{seconds * 1000:7.0f} ms   {seconds / peer:.3f} of xref_source")
    holds = all(median(times) <= peer * _MOST_OF_PEER for times in edits.values())
    for state, by_query in queries.items():
        for query, times in by_query.items():
            print(f"  {f'{query}, {state}, 95th':<42}{percentile_95(times) * 1000:7.1f} ms")
            holds = holds and percentile_95(times) <= _MOST_SECONDS[state]
    return holds


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("corpus", type=Path)
    parser.add_argument("grammars", nargs="*", default=["commandtalk"])
    arguments = parser.parse_args()
    results = [measure(arguments.corpus / f"{name}.mg") for name in arguments.grammars]
    print("All targets are met." if all(results) else "A target is missed.")
    return 0 if all(results) else 1


if __name__ == "__main__":
    sys.exit(main())
