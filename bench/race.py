#!/usr/bin/env python3
"""Race crible against its peers on fresh random inputs: whole processes, one thread each.

    bench/race.py u64 c60 --pari gp --gnu factor --yafu ~/yafu/yafu
    bench/race.py c50 c60 c70 --pari gp --results races.jsonl --plot times.svg
    bench/race.py --list

Every answer is checked. The ratio is the fastest peer's time divided by crible's.
"""
import argparse
import json
import random
import shutil
import sys
from pathlib import Path

from racing import plot, runner, workloads


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("workloads", nargs="*", metavar="WORKLOAD")
    parser.add_argument("--list", action="store_true", help="show the workloads")
    parser.add_argument("--crible", metavar="PATH", default=str(Path(__file__).resolve().parents[1] / "build/crible"))
    for name, peer in workloads.PEERS.items():
        parser.add_argument(f"--{name}", metavar="PATH", dest=name, help=f"race {peer.title}")
    parser.add_argument("--seed", type=int, default=random.SystemRandom().randrange(10**9))
    parser.add_argument("--count", type=int, help="inputs in each workload, in place of its own number")
    parser.add_argument("--repeat", type=int, default=1, help="take each program's best of this many runs")
    parser.add_argument("--limit", type=float, metavar="SECONDS", help="stop a program after this long")
    parser.add_argument("--cap", type=float, metavar="RATIO", help="stop a peer at this many times crible's time")
    parser.add_argument("--results", type=Path, metavar="FILE", help="append one JSON object for each workload")
    parser.add_argument("--plot", type=Path, metavar="SVG", help="draw time against digits, from all of --results")
    options = parser.parse_args()
    for name in options.workloads:
        if name not in workloads.WORKLOADS:
            parser.error(f"unknown workload {name}; choose from {' '.join(workloads.WORKLOADS)}")
    if not (options.workloads or options.list or (options.plot and options.results)):
        parser.error("name a workload; --list shows them")
    if options.repeat < 1 or (options.count is not None and options.count < 1):
        parser.error("--count and --repeat must be positive")
    return options


def locate(program: str) -> str:
    path = shutil.which(program)
    if path is None:
        sys.exit(f"race.py: cannot run {program}")
    return str(Path(path).absolute())


def main() -> int:
    options = parse_arguments()
    if options.list:
        for workload in workloads.WORKLOADS.values():
            print(f"{workload.name:12}{workload.count} x {workload.description}")
        return 0
    names = ["crible", *workloads.PEERS] if options.workloads else []
    paths = {name: locate(getattr(options, name)) for name in names if getattr(options, name)}
    records = []
    for name in options.workloads:
        record = runner.race(workloads.WORKLOADS[name], paths, workloads.PEERS, options.seed, options.count,
                             options.repeat, options.limit, options.cap)
        records.append(record)
        if options.results:
            with options.results.open("a") as results:
                print(json.dumps(record), file=results)
    if options.plot:
        saved = [json.loads(line) for line in options.results.read_text().splitlines()] if options.results else records
        options.plot.write_text(plot.time_against_digits(saved))
    return int(any(result["status"] == "wrong" for record in records for result in record["programs"].values()))


if __name__ == "__main__":
    sys.exit(main())
