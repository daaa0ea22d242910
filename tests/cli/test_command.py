"""The command, driven as a user drives it. CRIBLE is its path."""
import json
import os
import pty
import resource
import signal
import subprocess
import unittest
from subprocess import PIPE

CRIBLE = os.environ["CRIBLE"]
HARD = (1831397565408921691797364921441577601744192938108835302355399079307107
        * 3795357676085319897051294304860108059369209776665319537805294216651099)
os.environ["TERM"] = "xterm"


def run(*arguments, stdin="", **options):
    options = {"stdout": PIPE, "stderr": PIPE, **options}
    done = subprocess.run([CRIBLE, *arguments], input=stdin, text=True, timeout=60, **options)
    return done.returncode, done.stdout, done.stderr


def start(*arguments, stderr=PIPE):
    return subprocess.Popen([CRIBLE, *arguments], stdin=PIPE, stdout=PIPE, stderr=stderr, text=True, bufsize=1)


class Answers(unittest.TestCase):
    def test_arguments(self):
        self.assertEqual(run("-t", "1", "factor", "-12", "0", "--exponents", "-fib(12)", "1", "--seed=5", "--", "-1"),
                         (0, "-12: -1 2^2 3\n0:\n-144: -1 2^4 3^2\n1:\n-1: -1\n", ""))

    def test_every_route_keeps_the_order_and_agrees_with_gnu(self):
        mixed = [n for i in range(300) for n in (i, 2**64 - 150 + i, 3**50 * i, 3**100 * i, 3**200 * i)]
        numbers = [*range(70000), *mixed, *range(2**64 - 600, 2**64)]
        gnu = subprocess.run(["factor"], input="".join(f"{n}\n" for n in set(numbers)), text=True, stdout=PIPE).stdout
        lines = {line.split(":")[0]: line for line in gnu.splitlines(keepends=True)}
        for threads in "12":
            result = run("factor", "-t", threads, stdin="".join(f"{n}\n" for n in numbers))
            self.assertTrue(result == (0, "".join(lines[str(n)] for n in numbers), ""))

    def test_exponents_of_words(self):
        self.assertEqual(run("factor", "--exponents", stdin="3000 1024"), (0, "3000: 2^3 3 5^3\n1024: 2^10\n", ""))

    def test_json_has_one_object_for_each_input(self):
        code, out, _ = run("factor", "--json", "4*(2^89-1)", '"\\')
        good, bad = map(json.loads, out.splitlines())
        self.assertEqual([(f["p"], f["e"], f["status"]) for f in good["factors"]],
                         [("2", 2, "prime"), (str(2**89 - 1), 1, "probable")])
        self.assertEqual((code, good["complete"], bad["input"]), (2, True, '"\\'))

    def test_known_and_first(self):
        n = (2**521 - 1) * (2**607 - 1)
        self.assertEqual(run("factor", str(n), "--known", "gcd(1,2),2^521-1")[:2],
                         (0, f"{n}: {2**521 - 1} {2**607 - 1}\n"))
        self.assertEqual(run("factor", "30", "--first")[:2], (3, "30: 2 [15]\n"))

    def test_an_expression_shows_its_algebraic_factors(self):
        out = run("factor", "--json", "--timeout", "0.3", "(1234567^39+987654^39)/(1234567+987654)")[1]
        self.assertLess(max(len(f["p"]) for f in json.loads(out)["factors"]), 150)

    def test_info(self):
        info = json.loads(run("info", "--json", "-t3", env={"CRIBLE_ISA": "portable"})[1])
        self.assertEqual((info["isa"], info["threads"]), ("portable", 3))

    def test_a_coprocess_is_answered_line_by_line(self):
        with start("factor") as process:
            for line, answer in [("12", "12: 2 2 3"), ("2^10-1\r", "1023: 3 11 31"), ("nextprime(8)", "11: 11")]:
                print(line, file=process.stdin)
                self.assertEqual(process.stdout.readline(), answer + "\n")


class Failures(unittest.TestCase):
    def test_bad_usage_names_its_cause(self):
        for arguments, cause in [("", "factor"), ("facter 1", "facter"), ("factor --frob", "--frob"),
                                 ("factor -t 0", "threads"), ("factor --timeout soon", "soon"), ("factor --b1", "b1"),
                                 ("factor --isa mmx", "portable"), ("factor 9 --b1 5", "pm1"), ("info 3", "'3'"),
                                 ("factor -f /", "directory"), ("factor 15 --known 7", "7"), ("factor [1]", "'['")]:
            code, out, err = run(*arguments.split())
            self.assertEqual((code, out), (2, ""), arguments)
            self.assertIn(cause, err)

    def test_a_bad_line_is_placed_and_escaped(self):
        code, out, err = run("factor", stdin="6\n\n1+\x1b[2J\n8\n")
        self.assertEqual((code, out), (2, "6: 2 3\n8: 2 2 2\n"))
        self.assertIn("line 3, column 3", err)
        self.assertNotIn("\x1b", err)

    def test_the_time_limit_is_for_each_input(self):
        code, out, err = run("factor", "--timeout", "0.2s", f"15*{HARD}", "nextprime(10^50000)", "4",
                             "primepi(10^18)")
        self.assertEqual((code, out), (3, f"{15 * HARD}: 3 5 [{HARD}]\n4: 2 2\n"))
        self.assertEqual(err.count("gave up"), 2)

    def test_progress_on_a_terminal_and_ctrl_c(self):
        screen, terminal = pty.openpty()
        with start("factor", f"3*{HARD}", "4", stderr=terminal) as process:
            shown = b""
            while b"depth" not in shown:
                shown += os.read(screen, 1000)
            process.send_signal(signal.SIGINT)
            self.assertEqual((process.stdout.read(), process.wait()), (f"{3 * HARD}: 3 [{HARD}]\n", 3))

    def test_a_closed_pipe_is_quiet(self):
        with start("factor") as process:
            process.stdout.close()
            print(12, file=process.stdin)
            self.assertEqual((process.stderr.read(), process.wait()), ("", -signal.SIGPIPE))

    def test_a_full_disk_and_full_memory(self):
        with open("/dev/full", "w") as full:
            self.assertEqual(run("factor", "12", stdout=full)[0], 4)
        limit = lambda: resource.setrlimit(resource.RLIMIT_DATA, (30 << 20, 30 << 20))  # noqa: E731
        self.assertEqual(run("factor", "6", "3^(10^8)", preexec_fn=limit), (4, "6: 2 3\n", "crible: out of memory\n"))
