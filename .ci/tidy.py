#!/usr/bin/env python3
"""Run clang-tidy on every source file of a finished build, in parallel.

    .ci/tidy.py BUILD [FILE...]

A kernel is checked once for each real instruction set. A file that passed is not checked again
until it, a header that it includes, its flags, .clang-tidy or clang-tidy itself changes.
"""
import functools
import hashlib
import json
import os
import shlex
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
CACHE = ROOT / ".cache" / "tidy"


def output_of(*command: str) -> str:
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True).stdout


@functools.cache
def digest(path: Path) -> str:
    return hashlib.sha256(path.read_bytes()).hexdigest()


def included_files(build: Path) -> dict[str, list[Path]]:
    """For each object file, what the compiler read to make it."""
    blocks = (block.splitlines() for block in output_of("ninja", "-C", str(build), "-t", "deps").split("\n\n"))
    return {lines[0].split(": #")[0]: [build / line.strip() for line in lines[1:]] for lines in blocks if lines}


def passes(entry: dict[str, str], includes: dict[str, list[Path]], settings: str) -> bool:
    words = shlex.split(entry["command"])
    inputs = includes.get(words[words.index("-o") + 1], [])
    flags = words[1:words.index("-o")]
    stamp = CACHE / hashlib.sha256(repr([settings, flags, [digest(path) for path in inputs]]).encode()).hexdigest()
    if inputs and stamp.exists():
        return True
    done = subprocess.run(["clang-tidy", "--quiet", entry["file"], "--", *flags, "-Wno-unknown-warning-option"],
                          cwd=entry["directory"], capture_output=True, text=True)
    if done.returncode == 0:
        stamp.touch()
    else:
        print(done.stdout + done.stderr, flush=True)
    return done.returncode == 0


def main() -> int:
    build = Path(sys.argv[1]).resolve()
    chosen = {Path(name).resolve() for name in sys.argv[2:]}
    entries = [entry for entry in json.loads((build / "compile_commands.json").read_text())
               if "CRIBLE_AVX512_MODEL" not in entry["command"] and (not chosen or Path(entry["file"]) in chosen)]
    CACHE.mkdir(parents=True, exist_ok=True)
    settings = output_of("clang-tidy", "--version") + digest(ROOT / ".clang-tidy")
    with ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
        results = list(pool.map(functools.partial(passes, includes=included_files(build), settings=settings), entries))
    print(f"clang-tidy: {sum(results)} of {len(results)} passed")
    return int(not all(results))


if __name__ == "__main__":
    sys.exit(main())
