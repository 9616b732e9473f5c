"""A script that uses every subcommand, flag and output field that 3d89f6a added: command.py PROGRAM."""

import json
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

PROGRAM = str(Path(sys.argv.pop(1)).resolve())
HERE = Path(__file__).resolve().parent
FILES = {
    "pen.csv": b"x1,y1,x2,y2\n0,0,4,0\n0,3,4,3\n",
    "bare.csv": b"0,0,4,0\n0,3,4,3\n",
    "globe.csv": b"name,lat,lon\nA,0,0\nB,0,90\n",
    "roads.csv": b"from,to,km,minutes\n\xff,b,1,10\nb,c,2,20\nc,\xff,4,40\n",
    "reply.json": b'{"durations": [[0, 1], [2, 0]], "distances": [[0, 10], [20, 0]]}',
    "titled.csv": b"Office,,\nMill,0,0\nQuay,3,4\n",
}


class Command(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)
        for name, data in FILES.items():
            (self.folder / name).write_bytes(data)
        self.call("generate uniform 60 -o many.tsp")

    def call(self, words, status=0):
        words = words.split() if isinstance(words, str) else words
        done = subprocess.run([PROGRAM, *words], cwd=self.folder, capture_output=True, text=True, check=False)
        self.assertEqual(done.returncode, status, (words, done.stderr))
        return done.stdout

    def json(self, words):
        return json.loads(self.call([*(words.split() if isinstance(words, str) else words), "--json"]))

    def plain(self, words):
        return dict(line.split(": ") for line in self.call(words).splitlines())

    def test_bounds(self):
        proven = self.json("solve many.tsp --gap 0")
        self.assertEqual((proven["stopped_by"], proven["lower_bound"], proven["gap"]), ("optimal", proven["length"], 0))
        self.assertEqual(self.json("solve many.tsp --gap 50%")["stopped_by"], "gap")
        plain = self.plain("solve many.tsp --bound")
        self.assertTrue(0 < float(plain["lower_bound"]) <= proven["length"] and 0 <= float(plain["gap"]) < 5)
        bound = self.json("bound many.tsp --time 0.2 --threads 1 --quiet")
        self.assertTrue(0 < bound["lower_bound"] <= proven["length"] and bound["seconds"] > 0)
        self.assertEqual((bound["cities"], bound["notes"]), (60, []))
        plain = self.plain("bound many.tsp --open --start 1 --end 2 --fix 3 4 --forbid 5 6")
        self.assertTrue(float(plain["lower_bound"]) > 0 and plain["cities"] == "60" and float(plain["seconds"]) >= 0)
        self.call("solve many.tsp --gap -1", 2)
        self.call("bound globe.csv --forbid A B", 1)

    def test_strokes(self):
        result = self.json("solve pen.csv")
        self.assertEqual((result["length"], result["reversed"]), (6, [False, True]))
        self.assertEqual(self.plain("solve pen.csv")["reversed"], "0 1")
        self.assertEqual(self.json("solve pen.csv --keep-direction")["length"], 10)
        self.assertEqual(self.json("solve bare.csv --format strokes")["length"], 6)
        self.assertEqual(self.json("solve bare.csv --columns 1,2,3,4")["length"], 6)

    def test_reading_flags(self):
        for columns, length in {"km": 7, "minutes": 70, "from,to,km": 7}.items():
            result = self.json(f"solve roads.csv --format edges --encoding windows-1251 --columns {columns}")
            self.assertEqual((result["length"], result["labels"][0]), (length, "я"))
        self.assertEqual(self.json("solve reply.json")["length"], 3)
        self.assertEqual(self.json("solve reply.json --columns distances")["length"], 30)
        for sheet, length in {"2": 5, "Costs": 6.5}.items():
            words = ["solve", str(HERE / "two-sheets.xlsx"), "--sheet", sheet]
            self.assertEqual(self.json(words)["length"], length)

    def test_notes(self):
        self.assertEqual(self.json("solve pen.csv")["notes"], [])
        self.assertIn("Office", self.json("solve titled.csv -o a.tour")["notes"][0])
        self.assertIn("Office", self.json("eval titled.csv a.tour")["notes"][0])

    def test_outputs(self):
        self.assertEqual(self.call("solve globe.csv --zero-based"), "0\n1\n")
        self.assertEqual(self.json("solve globe.csv --zero-based -o a.txt")["tour"], [1, 2])
        self.assertEqual((self.folder / "a.txt").read_text(), "0\n1\n")
        self.call("solve globe.csv -o a.gpx")
        self.assertEqual(self.json("solve a.gpx")["labels"], ["A", "B"])

    def test_stored_tours(self):
        tours = HERE / "tours"
        for line in (tours / "lengths.txt").read_text().splitlines():
            file, name, shape, length = line.split()
            flags = [flag for word, flag in (("open", "--open"), ("kept", "--keep-direction")) if word in shape]
            for form in ("tour", "json", "csv", "txt"):
                problem, tour = [str(tours / file), *flags], str(tours / f"{name}.{form}")
                self.assertEqual(self.json(["eval", *problem, tour])["length"], float(length))
                resumed = self.json(["solve", *problem, "--initial", tour, "--time", "0"])
                self.assertAlmostEqual(resumed["length"], float(length), 9)


if __name__ == "__main__":
    unittest.main()
