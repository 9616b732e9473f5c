"""A script that uses every subcommand, flag, output field and exit status of 60bffe8: command.py PROGRAM."""

import json
import signal
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

PROGRAM = str(Path(sys.argv.pop(1)).resolve())
TOURS = Path(__file__).resolve().parent / "tours"
FILES = {
    "line.csv": "name,x,y\nA,0,0\nB,3,0\nC,1,0\nD,2,0\n",
    "pair.csv": "x,y\n0,0\n3,4\n",
    "globe.csv": "name,lat,lon\nA,0,0\nB,0,90\n",
    "odd.csv": "1:2:3\nB:0:0\nA:1,5:2\n",
    "triangle.csv": "0,0,0\n1,0,0\n2,3,0\n",
}


class Command(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)
        for name, text in FILES.items():
            (self.folder / name).write_text(text)
        self.call("generate uniform 60 -o many.tsp")

    def call(self, words, status=0, text=None):
        words = words.split() if isinstance(words, str) else words
        done = subprocess.run(
            [PROGRAM, *words], cwd=self.folder, input=text, capture_output=True, text=True, check=False
        )
        self.assertEqual(done.returncode, status, (words, done.stderr))
        return done

    def json(self, words, text=None):
        words = words.split() if isinstance(words, str) else words
        return json.loads(self.call([*words, "--json"], text=text).stdout)

    def read(self, name):
        return (self.folder / name).read_text()

    def test_fields(self):
        result = self.json("solve line.csv --open --start A")
        expected = {"length": 3, "cities": 4, "stopped_by": "optimal", "tour": [1, 3, 4, 2], "labels": list("ACDB")}
        self.assertEqual({name: result[name] for name in expected}, expected)
        self.assertGreaterEqual(result["seconds"], 0)
        self.assertIsInstance(result["iterations"], int)
        paper = self.json("solve many.tsp --method filter")
        self.assertTrue(paper["length"] < paper["mean_length"] < paper["mean_initial_length"])
        plain = dict(line.split(": ") for line in self.call("solve many.tsp --method filter").stdout.splitlines())
        for name in ("length", "cities", "iterations", "mean_length", "mean_initial_length"):
            self.assertEqual(float(plain[name]), paper[name])
        self.assertEqual((plain["stopped_by"], plain["tour"].split()), ("iterations", list(map(str, paper["tour"]))))
        self.assertGreaterEqual(float(plain["seconds"]), 0)

    def test_problem_flags_in_solve_and_eval(self):
        cases = {
            "line.csv --start 3 --end D --fix A B --forbid C A": 7,
            "line.csv --open -q": 3,
            "pair.csv --metric euclidean --quiet": 10,
            "pair.csv --metric manhattan": 14,
            "pair.csv --metric chebyshev": 8,
            "globe.csv --metric haversine --open": 10008,
            "odd.csv --format points --columns 2,3 --label 1 --delimiter : --decimal comma --header yes": 5,
            "line.csv --columns x,y --label name --delimiter comma --decimal point": 6,
            "triangle.csv --format triangle --header no": 6,
            "triangle.csv --format matrix": 2,
        }
        for flags, length in cases.items():
            self.assertEqual(round(self.json(f"solve {flags} --output out.tour")["length"]), length, flags)
            self.assertEqual(round(self.json(f"eval {flags} out.tour")["length"]), length, flags)
        for word, mark in {"semicolon": ";", "tab": "\t", "blanks": " ", "space": " ", "\\t": "\t"}.items():
            self.assertEqual(
                self.json(f"solve - --delimiter {word}", FILES["pair.csv"].replace(",", mark))["length"], 10
            )
        self.assertEqual(self.json("solve many.tsp --format tsplib")["cities"], 60)
        self.assertEqual(self.call("solve pair.csv --quiet").stderr, "")

    def test_search_flags(self):
        reasons = {"": "converged", "--time 0.05": "time", "--iterations 2": "iterations", "--target 1e9": "target"}
        for flags, reason in reasons.items():
            self.assertEqual(self.json(f"solve many.tsp --method auto {flags}")["stopped_by"], reason)
        tours = [self.json(f"solve many.tsp --iterations 3 --seed 5 --threads {count}")["tour"] for count in (1, 2)]
        self.assertEqual(*tours)
        options = [
            "--pivot first --base previous --improve 2opt",
            "--pivot city --improve lk",
            "--pivot tour --base best",
        ]
        for method in ("distance", "global", "segment", "filter"):
            for flags in options:
                words = f"solve many.tsp --method {method} --iterations 9 --alpha 0.9 --q 0.7 --warmup 3 --neighbors 8"
                self.assertEqual(self.json(f"{words} {flags}")["iterations"], 9)

    def test_outputs(self):
        for name in ("a.tour", "a.txt", "a.sol", "a", "a.json", "a.csv"):
            self.call(f"solve line.csv -o {name} --plot a.svg")
            self.assertEqual(self.call(f"eval line.csv {name}").stdout.splitlines()[:2], ["length: 6", "cities: 4"])
        self.assertIn("TOUR_SECTION", self.read("a.sol"))
        self.assertIn("<svg", self.read("a.svg"))
        self.assertEqual(sorted(self.read("a.csv").splitlines()), sorted(FILES["line.csv"].splitlines()))
        measured = self.json("eval line.csv -", "1 2 3 4\n")
        self.assertEqual((measured["length"], measured["cities"]), (8, 4))
        self.call("solve globe.csv -o a.geojson")
        route, first, _ = json.loads(self.read("a.geojson"))["features"]
        self.assertEqual((round(route["properties"]["length"]), route["geometry"]["type"]), (20015, "LineString"))
        self.assertEqual([first["properties"][name] for name in ("order", "city", "label")], [1, 1, "A"])

    def test_stored_tours(self):
        for line in (TOURS / "lengths.txt").read_text().splitlines():
            file, name, shape, length = line.split()
            problem = [str(TOURS / file), *(["--open"] if shape == "open" else [])]
            for form in ("tour", "json", "csv"):
                tour = str(TOURS / f"{name}.{form}")
                self.assertEqual(self.json(["eval", *problem, tour])["length"], float(length))
                # These tours are optimal, and no time is left to find another.
                self.assertEqual(
                    self.json(["solve", *problem, "--initial", tour, "--time", "0"])["length"], float(length)
                )

    def test_generate(self):
        for kind in ("uniform", "clustered", "grid", "chip", "map"):
            self.call(f"generate {kind} 30 --seed 2 --output made.csv")
            self.assertEqual(self.json("solve made.csv")["cities"], 30)
            self.assertEqual(self.json("solve -", self.call(f"generate {kind} 30").stdout)["cities"], 30)

    def test_study(self):
        flags = "--iterations 8 --seeds 2 --seed 3 --threads 1 --no-sweeps --quiet --alpha 0.9 --q 0.7 --warmup 2"
        self.call(f"study many.tsp --output report {flags} --neighbors 8 --pivot first --base best --improve lk")
        self.call("study many.tsp -o swept --iterations 2 --seeds 1")
        header, *runs = self.read("report/runs.csv").splitlines()
        columns = "instance,method,sweep,warmup,q,seed,best_length,mean_length,mean_initial_length,best_gap,mean_gap"
        self.assertTrue(header.startswith(columns))
        self.assertEqual((len(runs), runs[0].split(",")[:6]), (8, ["many", "distance", "", "2", "0.7", "3"]))
        for name in (
            "README.md",
            "curves.csv",
            "curve-best.svg",
            "curve-mean.svg",
            "sweep-t-best.svg",
            "sweep-q-mean.svg",
        ):
            self.assertTrue(self.read(f"swept/{name}"))

    def test_help_and_completions(self):
        for words in ("--help", "-h", "--version", "-V", "help solve", "solve --help", "eval -h", "study --help"):
            self.assertIn("toursift", self.call(words).stdout)
        for shell in ("bash", "elvish", "fish", "powershell", "zsh"):
            self.assertIn("solve", self.call(f"completions {shell}").stdout)

    def test_exit_statuses(self):
        self.call("solve missing.csv", 1)
        self.call("solve line.csv --forbid A B --forbid A C", 1)
        self.call("solve line.csv --time never", 2)
        for stop in (signal.SIGINT, signal.SIGTERM):
            words = [PROGRAM, "solve", "many.tsp", "--time", "100", "--json"]
            with subprocess.Popen(words, cwd=self.folder, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as child:
                child.stderr.readline()
                child.send_signal(stop)
                result = json.loads(child.stdout.read())
                self.assertEqual((child.wait(), result["stopped_by"], len(result["tour"])), (130, "interrupted", 60))


if __name__ == "__main__":
    unittest.main()
