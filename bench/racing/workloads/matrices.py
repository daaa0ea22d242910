"""Linear algebra. The count of a workload is the number of rows, and of columns, of its one matrix.

The peers are libraries, so each is raced through a small program of your own, whose path is the option:

    PROGRAM --version              prints the library's version
    PROGRAM MATRIX P               prints the rank modulo P (--m4ri, --flint)
    PROGRAM MATRIX P RIGHT_SIDE    prints one solution modulo P, as integers (--linbox)

For --m4ri and --linbox the matrix is in the SMS format. For --flint it is square, with a line for each row
and spaces between the entries. The right side has one entry a line. All entries are from 0 to P - 1.
"""
import random
import re
from typing import Callable

from ..model import Entry, Peer, Workload

PEERS = {
    "linbox": Peer("LinBox", ["--version"]),
    "m4ri": Peer("M4RI", ["--version"]),
    "flint": Peer("FLINT", ["--version"]),
}

Rows = list[dict[int, int]]
EXACT_RANK_UP_TO = 4096  # rows over F2; beyond that Python's elimination takes too long


def sms(rows: Rows) -> str:
    triples = (f"{i + 1} {j + 1} {value}\n" for i, row in enumerate(rows) for j, value in sorted(row.items()))
    return f"{len(rows)} {len(rows)} M\n{''.join(triples)}0 0 0\n"


def rank_entries(peer: str, text: str, p: int, is_right: Callable[[str], bool]) -> dict[str, Entry]:
    files = {"a": text}
    return {"crible": Entry(["matrix", "rank", "a", "--mod", str(p), "--method", "dense", "-t", "1"], "", is_right,
                            files),
            peer: Entry(["a", str(p)], "", is_right, files)}


def sparse(rng: random.Random, n: int) -> dict[str, Entry]:
    p = 33554393
    rows = [{**{j + (j >= i): rng.randrange(1, p) for j in rng.sample(range(n - 1), min(19, n - 1))}, i: 1}
            for i in range(n)]

    def times(x: list[int]) -> list[int]:
        return [sum(value * x[j] for j, value in row.items()) % p for row in rows]

    def solves(output: str) -> bool:
        x = [int(word) for word in re.findall(r"-?\d+", output)]
        return len(x) == n and times(x) == b

    b = times([rng.randrange(p) for _ in range(n)])
    files = {"a": sms(rows), "b": "".join(f"{value}\n" for value in b)}
    return {"crible": Entry(["matrix", "solve", "a", "--rhs", "b", "--mod", str(p), "-t", "1"], "", solves, files),
            "linbox": Entry(["a", str(p), "b"], "", solves, files)}


def binary_rank(rows: Rows) -> int:
    pivots: dict[int, int] = {}
    for row in rows:
        bits = sum(1 << j for j in row)
        while bits.bit_length() in pivots:
            bits ^= pivots[bits.bit_length()]
        if bits:
            pivots[bits.bit_length()] = bits
    return len(pivots)


def dense_f2(rng: random.Random, n: int) -> dict[str, Entry]:
    """On a large matrix the programs must agree, on a rank a little below n: rows of even weight lose one."""
    rows = [dict.fromkeys(rng.sample(range(n), min(60, n)), 1) for _ in range(n)]
    allowed = {str(binary_rank(rows))} if n <= EXACT_RANK_UP_TO else {str(rank) for rank in range(n - 10, n)}

    def agrees(output: str) -> bool:
        if output.strip() not in allowed:
            return False
        allowed.intersection_update({output.strip()})
        return True

    return rank_entries("m4ri", sms(rows), 2, agrees)


def dense_word(rng: random.Random, n: int) -> dict[str, Entry]:
    """Up to three rows are combinations of others, so the rank is known but cannot be guessed."""
    p = 2**50 - 27
    rank = max(1, n - rng.randrange(4))
    rows = [[rng.getrandbits(50) % p for _ in range(n)] for _ in range(rank)]
    while len(rows) < n:
        factor = rng.randrange(1, p)
        row = [(x + factor * y) % p for x, y in zip(rng.choice(rows), rng.choice(rows))]
        rows.insert(rng.randrange(len(rows) + 1), row)
    text = "".join(" ".join(map(str, row)) + "\n" for row in rows)
    return rank_entries("flint", text, p, lambda output: output.strip() == str(rank))


WORKLOADS = [
    Workload("sparse", "a row of a square system modulo 33554393: a unit diagonal and 19 more", 10000, sparse),
    Workload("dense-f2", "a row with 60 entries, for a rank over F2 by dense elimination", 32768, dense_f2),
    Workload("dense-word", "a random row, for a rank modulo 2^50-27", 3000, dense_word),
]
