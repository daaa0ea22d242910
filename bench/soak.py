#!/usr/bin/env python3
"""Feed `crible factor` seeded inputs of mixed shape, and check every answer in plain Python.

    bench/soak.py                              100,000 inputs of 2 to 160 bits and 300 of 160 to 220
    bench/soak.py --small 2000 --large 0 -- --method siqs --isa portable

Arguments after -- go to crible. An input that outlasts --timeout counts as a hang.
"""
import argparse
import functools
import math
import random
import subprocess
import sys
from pathlib import Path
from typing import Callable

from racing.numbers import is_prime, random_prime

BATCH = 2000


def prime(rng: random.Random, bits: int) -> int:
    return random_prime(rng, 1 << max(bits - 1, 1), 1 << max(bits, 2))


def next_prime(n: int, step: int = 1) -> int:
    while not is_prime(n):
        n += step
    return n


def shaped(rng: random.Random, bits: int) -> int:
    """A number of about that many bits."""
    p, cut, k = prime(rng, bits // 2), rng.randrange(bits // 2 + 1), rng.randrange(2, 9)
    a, b = rng.randrange(2, 40), rng.choice([1, 1, rng.randrange(1, 40)])
    e = max(1, int(bits / math.log2(max(a, b))))
    shapes: list[Callable[[], int]] = [
        lambda: rng.getrandbits(bits),
        lambda: prime(rng, bits),
        lambda: p * prime(rng, bits - bits // 2),
        lambda: prime(rng, cut) * prime(rng, bits - cut),
        lambda: math.prod(prime(rng, bits // k) for _ in range(k)),
        lambda: int(rng.getrandbits(bits // k + 1) ** k),
        lambda: int(prime(rng, bits // (k + 1)) ** k) * prime(rng, bits // (k + 1)),
        lambda: p * next_prime(p + 1 + rng.getrandbits(cut)),
        lambda: p * next_prime(2 * p - 1, 2 * (p - 1)),  # the shape of many pseudoprimes
        lambda: abs(int(a**e + rng.choice([1, -1]) * b**e)),
        lambda: abs((1 << bits) - rng.randrange(300)),
        lambda: math.prod(prime(rng, rng.randrange(9, 14)) for _ in range(bits // 12)),
    ]
    return rng.choice(shapes)()


def draw(rng: random.Random, low: int, high: int) -> int:
    while not low <= (n := shaped(rng, rng.randint(low, high))).bit_length() <= high:
        pass
    return n


@functools.lru_cache(maxsize=1 << 16)
def is_prime_text(text: str) -> bool:
    return text.isdigit() and is_prime(int(text))


def is_right(n: int, line: str) -> bool:
    label, _, rest = line.partition(":")
    if label != str(n) or not all(map(is_prime_text, rest.split())):
        return False
    factors = [int(text) for text in rest.split()]
    return math.prod(factors) == n and factors == sorted(factors)


def failures_in(numbers: list[int], command: list[str]) -> int:
    done = subprocess.run(command, input="".join(f"{n}\n" for n in numbers), stdout=subprocess.PIPE, text=True)
    answers = done.stdout.splitlines()
    wrong = [(n, line) for n, line in zip(numbers, answers + [""] * len(numbers)) if not is_right(n, line)]
    for n, line in wrong[:10]:
        print(f"FAILED on {n}: {line or 'no answer'}")
    if done.returncode != 0:
        print(f"FAILED with exit code {done.returncode}")
    return len(wrong) or int(done.returncode != 0 or len(answers) != len(numbers))


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--crible", metavar="PATH", default=str(Path(__file__).resolve().parents[1] / "build/crible"))
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--small", type=int, default=100000, help="inputs of 2 to 160 bits")
    parser.add_argument("--large", type=int, default=300, help="inputs of 160 to 220 bits")
    parser.add_argument("--timeout", default="120s", help="for each input")
    parser.add_argument("arguments", nargs="*")
    options = parser.parse_args()
    command = [options.crible, "factor", "--timeout", options.timeout, *options.arguments]
    rng = random.Random(options.seed)
    failures = 0
    for count, low, high in [(options.small, 2, 160), (options.large, 160, 220)]:
        for done in range(0, count, BATCH):
            numbers = [draw(rng, low, high) for _ in range(min(BATCH, count - done))]
            # Sorted input has long runs of single words, which take their own route.
            failures += failures_in(sorted(numbers) if done // BATCH % 2 else numbers, command)
            print(f"{low} to {high} bits: {done + len(numbers)} of {count} done, {failures} failures", flush=True)
    return int(failures != 0)


if __name__ == "__main__":
    sys.exit(main())
