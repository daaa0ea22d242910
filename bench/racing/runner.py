"""Runs the programs of one workload, times them and checks their answers."""
import math
import os
import platform
import random
import re
import signal
import subprocess
import tempfile
import threading
import time
from pathlib import Path
from typing import Any

from .model import Entry, Peer, Workload

Record = dict[str, Any]
CRIBLE = Peer("crible", ["--version"])


def processor() -> str:
    info = Path("/proc/cpuinfo")
    found = re.search(r"model name\s*: (.*)", info.read_text()) if info.exists() else None
    return found[1] if found else platform.machine()


def run(path: str, entry: Entry, limit: float | None) -> tuple[float, str | None]:
    """The seconds taken, and the output; None if the limit came first."""
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        for file, text in {**entry.files, "race-input": entry.stdin}.items():
            (folder / file).write_text(text)
        with (folder / "race-input").open() as stdin, (folder / "race-output").open("w") as stdout:
            start = time.perf_counter()
            process = subprocess.Popen([path, *entry.arguments], stdin=stdin, stdout=stdout, cwd=folder,
                                       stderr=subprocess.DEVNULL, env={**os.environ, "OMP_NUM_THREADS": "1"})
            # wait() with a timeout polls, which would blur short times.
            timer = threading.Timer(limit or threading.TIMEOUT_MAX, process.kill)
            timer.start()
            try:
                process.wait()
            finally:
                timer.cancel()
            seconds = time.perf_counter() - start
        stopped = limit is not None and process.returncode == -signal.SIGKILL
        return seconds, None if stopped else (folder / "race-output").read_text(errors="replace")


def version(path: str, peer: Peer) -> str:
    _, output = run(path, Entry(peer.version_arguments, peer.version_input, bool), 20)
    found = re.search(r"\d+\.\d+(\.\d+)?", output or "")
    return found[0] if found else "unknown"


def measure(path: str, entry: Entry, repeat: int, limit: float | None) -> Record:
    times = []
    for _ in range(repeat):
        seconds, output = run(path, entry, limit)
        if output is None or not entry.is_right(output):
            return {"seconds": seconds, "status": "stopped" if output is None else "wrong"}
        times.append(seconds)
    return {"seconds": min(times), "status": "right"}


def race(workload: Workload, paths: dict[str, str], peers: dict[str, Peer], seed: int, count: int | None,
         repeat: int, limit: float | None, cap: float | None) -> Record:
    count = count or workload.count
    print(f"{workload.name}: {count} x {workload.description}; seed {seed}", flush=True)
    entries = workload.generate(random.Random(f"{workload.name} {seed}"), count)
    programs: dict[str, Record] = {}
    for name in filter(entries.__contains__, paths):
        peer = peers.get(name, CRIBLE)
        result = measure(paths[name], entries[name], repeat, limit)
        if name == "crible" and cap:
            limit = min(limit or math.inf, cap * result["seconds"])
        programs[name] = {**result, "title": peer.title, "version": version(paths[name], peer)}
        note = {"right": "", "stopped": "  (stopped at the limit)", "wrong": "  WRONG ANSWER"}[result["status"]]
        ratio = "" if name == "crible" else f"{result['seconds'] / programs['crible']['seconds']:8.2f}x"
        print(f"  {peer.title + ' ' + programs[name]['version']:20}{result['seconds']:10.3f} s{ratio}{note}",
              flush=True)
    rivals = [result for name, result in programs.items() if name != "crible" and result["status"] != "wrong"]
    record = {"workload": workload.name, "count": count, "digits": workload.digits, "seed": seed,
              "processor": processor(), "programs": programs}
    if rivals and programs["crible"]["status"] == "right":
        best = min(rivals, key=lambda result: float(result["seconds"]))
        record["ratio"] = best["seconds"] / programs["crible"]["seconds"]
        print(f"  ratio {'over ' if best['status'] == 'stopped' else ''}{record['ratio']:.2f}", flush=True)
    return record
