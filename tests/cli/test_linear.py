"""crible matrix and crible recurrence, driven as a user drives them."""
import gzip
import json
import os
import random
import resource
import subprocess
import tempfile
import unittest
from pathlib import Path

from test_command import CRIBLE, run, start


def ask(command, stdin="", **options):
    return run(*command.split(), stdin=stdin, **options)


class Matrices(unittest.TestCase):
    def file(self, data):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        path = Path(folder.name) / "m"
        path.write_bytes(data if isinstance(data, bytes) else data.encode())
        return str(path)

    def test_each_operation(self):
        for command, text, code, out in [
                ("rank", "1 2\n2 4", 0, "1"), ("det", "1/2 2\n3 4", 0, "-4"), ("det --mod 7", "[]", 0, "1"),
                ("echelon", "1 2 3\n4 5 6", 0, "[[1 0 -1]\n[0 1 2]]"), ("inverse", "1 2\n2 4", 1, "none"),
                ("inverse", "1 2\n3 4", 0, "[[-2 1]\n[3/2 -1/2]]"), ("kernel --mod 7", "1 2\n3 4", 0, "[]"),
                ("kernel --left", "1\n2", 0, "[[-2 1]]"), ("kernel --count 1 --mod 2", "1 1 1", 0, "[[1 1 0]]"),
                ("minpoly --mod 7", "2 1 0\n0 2 0\n0 0 2", 0, "x^2 + 3*x + 4"),
                ("inverse --field 3^2 --modulus t^2+1", "[t + 1]", 0, "[[t+2]]"),
                (f"solve --rhs {self.file('[1 2]')}", "1 0 0\n0 3 0", 0, "[1 2/3 0]"),
                (f"solve --rhs {self.file('1,1')} --mod 13 --method wiedemann", "1 2\n2 4", 1, "none")]:
            self.assertEqual(ask("matrix " + command, text), (code, out + "\n", ""), command)

    def test_the_default_modulus_is_named(self):
        self.assertEqual(ask("matrix det --field 256", "[t^4,0;0,t^4]"),
                         (0, "t^4 + t^3 + t + 1\n", "crible: the field's modulus is t^8 + t^4 + t^3 + t + 1\n"))

    def test_encodings_and_gzip(self):
        text = "Export\r\n2;1\r\n;\r\n1;5"
        for data in [text.encode("utf-8-sig"), text.encode("utf-16"), gzip.compress(text.encode("utf-16")),
                     gzip.compress(b"2 1\n1") + gzip.compress(b" 5\n")]:
            self.assertEqual(run("matrix", "det", self.file(data))[:2], (0, "9\n"))
        packed = gzip.compress(b"2 1\n1 5\n")
        for data, cause in [(packed[:-3], "cut short"), (packed[:-8] + bytes(8), "damaged")]:
            code, out, err = run("matrix", "det", self.file(data))
            self.assertEqual((code, out), (2, ""))
            self.assertIn(cause, err)

    def test_json(self):
        result = json.loads(ask("matrix kernel --json --mod 7", "1 2")[1])
        self.assertEqual((result["kernel"], result["columns"], result["characteristic"]), ([["5", "1"]], 2, "7"))
        self.assertIsNone(json.loads(ask("matrix inverse --json", "0")[1])["inverse"])
        code, out, err = ask("matrix det --json", '1 2\n3 \x1b"\\')
        self.assertIn("standard input, line 2, column 3", json.loads(out)["error"])
        self.assertEqual((code, "\x1b" in out + err), (2, False))

    def test_refusals(self):
        wide = "1 1000000 M\n1 1 1\n0 0 0"
        for command, text, cause in [
                ("", "1", "minpoly"), ("trace", "1", "trace"), ("det", "1 2", "square"), ("solve", "1", "--rhs"),
                ("det --left", "1", "kernel"), ("det --mod 15", "1", "not prime"), ("det --field 6^2", "1", "prime"),
                ("det --field 2^5000", "1", "limit"), ("det --field 5^2 --modulus t^2+1", "1", "reducible"),
                ("det --field 3^3 --modulus t^2+1", "1", "degree"), ("det --method gauss", "1", "lanczos"),
                ("rank --method wiedemann", "1", "finite field"), ("inverse --mod 2 --method lanczos", "1", "dense"),
                ("det --mod 7", "1/7", "denominator"), ("kernel --mod 3", wide, "too large"),
                ("echelon --mod 3", "3000000 3000000 M\n0 0 0", "too large"),
                (f"solve --rhs {self.file('1 2')}", "1", "2 entries"), ("det /no/such/file", "", "/no/such/file")]:
            code, out, err = ask("matrix " + command, text)
            self.assertEqual((code, out), (2, ""), command)
            self.assertIn(cause, err)

    def test_a_header_is_held_to_the_memory_limit_of_the_process(self):
        limit = lambda: resource.setrlimit(resource.RLIMIT_DATA, (200 << 20, 200 << 20))  # noqa: E731
        code, _, err = ask("matrix rank --mod 2", "50000000 50000000 M\n0 0 0", preexec_fn=limit)
        self.assertEqual(code, 2)
        self.assertIn("line 1, column 1", err)

    def test_the_time_limit_covers_waiting_for_input(self):
        with start("matrix", "rank", "--timeout", "0.1") as process:
            self.assertEqual((process.stdout.read(), process.wait()), ("", 3))

    def test_the_race(self):
        race = Path(__file__).parents[2] / "bench/race.py"
        done = subprocess.run([race, "sparse", "dense-f2", "dense-word", "--count", "150", "--crible", CRIBLE],
                              stdout=subprocess.PIPE, text=True, env={**os.environ, "PYTHONDONTWRITEBYTECODE": "1"})
        self.assertEqual((done.returncode, done.stdout.count("crible")), (0, 3), done.stdout)


class Recurrences(unittest.TestCase):
    def test_answers(self):
        for command, out in [
                ("0 1 1 2 3 5 8", "x^2 - x - 1"), ("0,1,1,2,3,5", "x^2 - x - 1"), ("0, 1, 1, 2, 3", "x^2 - x - 1"),
                ("1 1,000 1,000,000", "x - 1000"), ("0 0 0 --mod 5", "1"), ("1 -1/2 1/4", "x + 1/2"),
                ("0 1 4 9 16 25 36 --next 3 --term 10^30", f"49 64 81\n{10**60}"),
                ("0 1 1 2 3 5 --mod 10^9+7 --term 10^18", "209783453"),
                ("0 1 1 2 3 --profile --series", "0 2 2 2 2\nx/(-x^2 - x + 1)"),
                ("1 0 0 0 --mod 2 --polynomial x^4+x+1 --next 11", "1 0 0 1 1 0 1 0 1 1 1"),
                ("1 t t+1 --field 4 --modulus t^2+t+1 --next 3", "1 t t+1")]:
            self.assertEqual(ask("recurrence " + command), (0, out + "\n", ""), command)

    def test_standard_input(self):
        self.assertEqual(ask("recurrence", "# powers\n1 2 4\n8\n16, 32,\n"), (0, "x - 2\n", ""))
        self.assertEqual(ask("recurrence --vectors", "1 1\n2 3\n4 9"), (0, "x^2 - 5*x + 6\n", ""))

    def test_too_few_terms(self):
        code, out, err = ask("recurrence 0 0 1 --json")
        self.assertEqual((code, json.loads(out)["unique"], json.loads(out)["order"]), (0, False, 3))
        self.assertIn("too few terms", err)

    def test_refusals(self):
        for command, cause in [("0 1 1 2 3 --term 10^18", "limit"), ("1 2 4 --next 10^15 --mod 7", "too large"),
                               ("1 x 2", "argument 2"), ("1 2 --term -1", "negative"), ("", "end of the text"),
                               ("1 --polynomial x^2+1 --next 1", "2 terms"),
                               ("1 2 5 --polynomial x-2 --next 1", "term 2")]:
            code, out, err = ask("recurrence " + command)
            self.assertEqual((code, out), (2, ""), command)
            self.assertIn(cause, err)

    def test_giving_up(self):
        rng = random.Random(1)
        terms = " ".join(str(rng.getrandbits(500)) for _ in range(4000))
        self.assertEqual(ask("recurrence --timeout 0.1", terms)[:2], (3, ""))
