"""Measure each job beside its peer, and print the table of docs/performance.md."""

import argparse
import os
import platform
import sys
import tempfile
from importlib.metadata import version

from measure import Bench, Broken
from rows import MEMORY_LIMIT, ROWS

GROWTH = 10
GROWTH_LIMIT = 11
"""Linear, with a tenth for noise."""
MEMORY_GROWTH = 1.15
"""The same memory, but for the list of files and for caches that fill up."""
_SMALLEST = 4
_PEERS = "h5py", "numpy", "openPMD-api", "openPMD-validator", "openPMD-viewer"


def main():
    arguments = _arguments()
    rows = [row for row in ROWS if row.name in arguments.rows or not arguments.rows]
    with tempfile.TemporaryDirectory(prefix="openpmd-bench-") as folder:
        bench = Bench(folder)
        try:
            usual = _measured(bench, rows, arguments.size, arguments.repeats, not arguments.cold)
            sized = [row for row in rows if row.flat or (row.source.size and arguments.scaling)]
            larger = _measured(bench, sized, arguments.size * GROWTH, 1, warm_up=False, alone=True)
        except Broken as error:
            print(f"A job failed its own check: {error}", file=sys.stderr)
            return 2
    clock = "cpu_seconds" if arguments.cpu else "seconds"
    table = [
        ("job", "ours", "compared with", "its cost", "ratio", "target", "holds"),
        *_beside_peers(usual, arguments.size, clock),
        *_scaling(usual, larger, arguments.size, clock),
    ]
    print(_setting(arguments), _markdown(table), sep="\n\n")
    return int(any(line[-1] == "**no**" for line in table))


def _arguments():
    names = [row.name for row in ROWS]
    parser = argparse.ArgumentParser(
        description=__doc__, epilog="Exit status: 1 if a target is missed, 2 if a job is broken."
    )
    parser.add_argument("rows", metavar="ROW", nargs="*", help=f"only these: {', '.join(names)}")
    parser.add_argument("--repeats", type=int, help="timed rounds (default: 1 to 31, by row)")
    parser.add_argument("--size", type=float, default=1, help="a factor on each usual size")
    parser.add_argument("--scaling", action="store_true", help="run all at ten times the size too")
    parser.add_argument("--cpu", action="store_true", help="take CPU time, on a busy machine")
    parser.add_argument("--cold", action="store_true", help="leave out the round that warms up")
    arguments = parser.parse_args()
    if unknown := set(arguments.rows) - set(names):
        parser.error(f"there is no row {min(unknown)}; there are: {', '.join(names)}")
    if (arguments.repeats is not None and arguments.repeats < 1) or not arguments.size > 0:
        parser.error("--repeats and --size must be above 0")
    return arguments


def _measured(bench, rows, factor, repeats, warm_up, *, alone=False):
    """For each row, our cost and that of the peer, unless `alone`."""
    found = {}
    for row in rows:
        print(f"measuring {_title(row, factor)}", file=sys.stderr)
        jobs = [row.ours] if alone or row.peer is None else [row.ours, row.peer]
        source = _scaled(row.source, factor)
        found[row] = bench.compare(jobs, source, repeats or row.repeats, warm_up=warm_up)
        for cost in found[row]:
            print(f"  {cost.cpu_seconds:.3g} s of CPU in {_cost(cost, 'seconds')}", file=sys.stderr)
    return found


def _beside_peers(usual, factor, clock):
    for row, (ours, *peers) in usual.items():
        if row.flat:  # It appears beside its larger run.
            continue
        targets, peer_cells = {}, ("", "", "")
        for peer in peers:
            ratio = getattr(ours, clock) / getattr(peer, clock)
            is_speed = row.faster or (ratio < 1 and not row.at_most)
            shown = f"{1 / ratio:.2f}x as fast" if is_speed else f"{ratio:.2f}x its time"
            if row.faster:
                targets[f"{row.faster}x" if row.faster != 1 else "faster"] = ratio * row.faster <= 1
            if row.at_most:
                targets[f"at most {row.at_most}x"] = ratio <= row.at_most
            if row.no_copy:
                targets["no extra copy"] = ours.megabytes < 1.1 * peer.megabytes
            peer_cells = row.peer_title, _cost(peer, clock), f"**{shown}**"
        if row.bounded:
            targets[f"{MEMORY_LIMIT} MB"] = ours.megabytes < MEMORY_LIMIT
        yield _title(row, factor), _cost(ours, clock), *peer_cells, *_verdict(targets)


def _scaling(usual, larger, factor, clock):
    for row, (large,) in larger.items():
        small = usual[row][0]
        growth = getattr(large, clock) / getattr(small, clock)
        targets = {"linear": growth <= GROWTH_LIMIT}
        if row.bounded:
            targets[f"{MEMORY_LIMIT} MB"] = large.megabytes < MEMORY_LIMIT
        if row.flat:
            targets["same memory"] = large.megabytes <= MEMORY_GROWTH * small.megabytes
        beside = "a tenth as much", _cost(small, clock), f"{growth:.1f}x its time"
        yield _title(row, factor * GROWTH), _cost(large, clock), *beside, *_verdict(targets)


def _scaled(source, factor):
    return source._replace(size=max(_SMALLEST, round(source.size * factor)))


def _title(row, factor):
    return row.title.format(size=f"{_scaled(row.source, factor).size:,} {row.source.unit}")


def _cost(cost, clock):
    return f"{getattr(cost, clock):.3g} s, {cost.megabytes:,.0f} MB"


def _verdict(targets):
    if not targets:
        return "none", ""
    return ", ".join(targets), "yes" if all(targets.values()) else "**no**"


def _setting(arguments):
    versions = ", ".join(f"{name} {version(name)}" for name in _PEERS)
    return (
        f"{'CPU' if arguments.cpu else 'Wall'} time and peak memory on {os.cpu_count()} cores "
        f"({_processor()}), {platform.system()}, Python {platform.python_version()}.\n{versions}."
    )


def _processor():
    try:
        with open("/proc/cpuinfo") as lines:
            return next(line.partition(":")[2].strip() for line in lines if "model name" in line)
    except (OSError, StopIteration):
        return platform.machine()


def _markdown(table):
    head, *lines = (f"| {' | '.join(cells)} |" for cells in table)
    return "\n".join((head, "|---" * len(table[0]) + "|", *lines))


if __name__ == "__main__":
    sys.exit(main())
