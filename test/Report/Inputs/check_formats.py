"""Runs cardinal on a file with an awkward name, and reads back each format.

Usage: check_formats.py CARDINAL FOLDER TEST-CLASS
"""

import hashlib
import json
import re
import shutil
import subprocess
import sys
import unittest
import urllib.parse
import uuid
from datetime import datetime
from html.parser import HTMLParser
from pathlib import Path
from xml.etree import ElementTree

import yaml

CARDINAL, FOLDER = sys.argv[1], Path(sys.argv[2])
SOURCE = Path(__file__).with_name("fill.c")
NAME = 'a "b" <i>&amp;\'#é\\: [x].c'
GRAPHML = "{http://graphml.graphdrawing.org/xmlns}"
TRUE, FALSE, UNKNOWN = 0, 10, 20


def written(flag, suffix, verdict):
    """The file that the flag gives, for a run that ends with this exit code."""
    FOLDER.mkdir(parents=True, exist_ok=True)
    shutil.copyfile(SOURCE, FOLDER / NAME)
    output = FOLDER / f"out.{suffix}"
    command = [CARDINAL, f"-DEXTRA={int(verdict == FALSE)}", flag, output, NAME]
    command += ["--engine", "none"] if verdict == UNKNOWN else []
    run = subprocess.run(command, cwd=FOLDER, capture_output=True, check=False)
    assert run.returncode == verdict, run
    return output


def with_two_faults(flag, suffix, *options):
    """The file that the flag gives when every check is to be decided."""
    FOLDER.mkdir(parents=True, exist_ok=True)
    output = FOLDER / f"all.{suffix}"
    command = [CARDINAL, "--keep-going", *options, flag, output]
    command.append(SOURCE.with_name("two-faults.c"))
    run = subprocess.run(command, capture_output=True, check=False)
    assert run.returncode == (UNKNOWN if options else FALSE), run
    return output


def statuses(checks):
    return {check["id"]: check["status"] for check in checks}


def text_at(location):
    line = SOURCE.read_text(encoding="utf-8").splitlines()[location["line"] - 1]
    return line[location["column"] - 1 :]


class Page(HTMLParser):
    def __init__(self, text):
        super().__init__()
        self.elements, self.text = [], ""
        self.feed(text)

    def handle_starttag(self, tag, attrs):
        self.elements.append({"tag": tag, **dict(attrs)})

    def handle_data(self, data):
        self.text += data

    def statuses(self):
        marked = [e for e in self.elements if "data-check" in e]
        return {e["data-check"]: e["data-status"] for e in marked}

    def having(self, key, value):
        return [e for e in self.elements if e.get(key) == value]


class Formats(unittest.TestCase):
    digest = hashlib.sha256(SOURCE.read_bytes()).hexdigest()

    def test_json(self):
        result = json.loads(written("--json", "json", FALSE).read_bytes())
        self.assertEqual((result["version"], result["verdict"]), (1, "FALSE"))
        self.assertEqual(result["files"], [{"path": NAME, "sha256": self.digest}])
        run = result["counterexample"]
        self.assertEqual((run["kind"], run["location"]["line"]), ("valid-deref", 10))
        self.assertEqual(run["inputs"][0]["pattern"][0]["first"], "8")
        self.assertEqual(run["trace"][-1]["kind"], "violation")

        result = json.loads(written("--json", "json", TRUE).read_bytes())
        self.assertEqual(result["invariants"][0]["location"]["line"], 9)

    def test_sarif(self):
        log = json.loads(written("--sarif", "sarif", FALSE).read_bytes())
        self.assertEqual(log["version"], "2.1.0")
        (result,) = log["runs"][0]["results"]
        self.assertEqual((result["ruleId"], result["level"]), ("valid-deref", "error"))
        place = result["locations"][0]["physicalLocation"]
        uri = urllib.parse.urlparse(place["artifactLocation"]["uri"])
        self.assertEqual(urllib.parse.unquote(uri.path), NAME)
        steps = result["codeFlows"][0]["threadFlows"][0]["locations"]
        self.assertGreater(len(steps), 8)
        self.assertEqual(steps[-1]["location"]["physicalLocation"], place)

        log = json.loads(written("--sarif", "sarif", TRUE).read_bytes())
        self.assertEqual(log["runs"][0]["results"], [])

    def test_each_format_lists_the_same_checks(self):
        for verdict, expected in (
            (TRUE, {"proved"}),
            (FALSE, {"failed", "open"}),
            (UNKNOWN, {"open"}),
        ):
            result = json.loads(written("--json", "json", verdict).read_bytes())
            found = statuses(result["checks"])
            self.assertLessEqual(set(found.values()), expected)
            self.assertIn(min(expected), found.values())
            log = json.loads(written("--sarif", "sarif", verdict).read_bytes())
            self.assertEqual(log["runs"][0]["properties"]["checks"], result["checks"])
            page = Page(written("--html", "html", verdict).read_text(encoding="utf-8"))
            self.assertEqual(page.statuses(), found)

    def test_sarif_of_every_check(self):
        meanings = {
            ("pass", "none"): "proved",
            ("fail", "error"): "failed",
            ("open", "none"): "open",
        }
        for options, other in (((), "failed"), (("--engine", "summary"), "open")):
            log = json.loads(with_two_faults("--sarif", "sarif", *options).read_bytes())
            (run,) = log["runs"]
            found = {
                r["partialFingerprints"]["checkId/v1"]: meanings[r["kind"], r["level"]]
                for r in run["results"]
            }
            self.assertEqual(found, statuses(run["properties"]["checks"]))
            self.assertEqual(set(found.values()), {"proved", other})
            self.assertEqual(list(found.values()).count(other), 2)
            for result in run["results"]:
                self.assertEqual("codeFlows" in result, result["kind"] == "fail")

    def yaml_content(self, verdict, entry_type):
        (entry,) = yaml.safe_load(written("--witness", "yml", verdict).read_bytes())
        self.assertEqual(entry["entry_type"], entry_type)
        metadata = entry["metadata"]
        self.assertEqual(uuid.UUID(metadata["uuid"]).version, 4)
        self.assertIsNotNone(datetime.fromisoformat(metadata["creation_time"]).tzinfo)
        self.assertEqual(metadata["task"]["input_file_hashes"], {NAME: self.digest})
        return entry["content"]

    def test_yaml_witnesses(self):
        segments = self.yaml_content(FALSE, "violation_sequence")
        call, target = (s["segment"][0]["waypoint"] for s in segments)
        self.assertEqual(call["constraint"]["value"], "\\result == 8")
        self.assertEqual(text_at(call["location"]), ");")
        self.assertEqual(target["type"], "target")
        self.assertEqual(text_at(target["location"]), "cells[i] = 10 * i;")

        (loop,) = self.yaml_content(TRUE, "invariant_set")
        self.assertRegex(text_at(loop["invariant"]["location"]), "^for ")
        self.assertIn("0 <= i", loop["invariant"]["value"])

    def graphml_data(self, verdict):
        root = ElementTree.parse(written("--witness", "graphml", verdict)).getroot()
        data = {d.get("key"): d.text for d in root.iter(GRAPHML + "data")}
        self.assertLessEqual(
            set(data), {k.get("id") for k in root.iter(GRAPHML + "key")}
        )
        nodes = {node.get("id") for node in root.iter(GRAPHML + "node")}
        for edge in root.iter(GRAPHML + "edge"):
            self.assertLessEqual({edge.get("source"), edge.get("target")}, nodes)
        self.assertEqual(
            (data["programfile"], data["programhash"]), (NAME, self.digest)
        )
        return data

    def test_graphml_witnesses(self):
        data = self.graphml_data(FALSE)
        self.assertEqual(
            (data["assumption"], data["violation"]), ("\\result == 8", "true")
        )
        self.assertIn("0 <= i", self.graphml_data(TRUE)["invariant"])

    def test_html(self):
        for verdict in (TRUE, FALSE, UNKNOWN):
            page = Page(written("--html", "html", verdict).read_text(encoding="utf-8"))
            self.assertIn(SOURCE.read_text(encoding="utf-8").splitlines()[0], page.text)
            self.assertTrue(page.having("data-file", NAME))
            self.assertFalse(page.having("id", "injected") or page.having("tag", "i"))
            self.assertFalse([e for e in page.elements if "src" in e or "href" in e])


class Browser(unittest.TestCase):
    def after(self, file, clicks, fragment=""):
        with file.open("a", encoding="utf-8") as page:
            page.write(f"<script>{clicks}</script>")
        command = ["chromium", "--headless", "--no-sandbox", "--disable-gpu"]
        command += ["--disable-background-networking", "--disable-component-update"]
        command += ["--host-resolver-rules=MAP * ~NOTFOUND"]
        command += [f"--user-data-dir={FOLDER}/profile", "--dump-dom"]
        command.append(file.as_uri() + fragment)
        run = subprocess.run(command, capture_output=True, check=True, timeout=120)
        return Page(run.stdout.decode())

    def test_choosing_a_failure(self):
        for clicks, fragment, line in (
            ("byId('last').click();", "", "8"),
            ("document.querySelector('[data-failure=\"1\"]').click();", "", "10"),
            ("", "#failure=2&step=999", "10"),
        ):
            page = self.after(with_two_faults("--html", "html"), clicks, fragment)
            self.assertRegex(page.text, rf"Step (\d+) of \1, line {line}")
            self.assertEqual(page.having("class", "line here")[0]["data-line"], line)

    def test_stepping(self):
        clicks = "byId('last').click(); byId('previous').click(); byId('next').click();"
        page = self.after(written("--html", "html", FALSE), clicks)
        self.assertRegex(page.text, r"Step (\d+) of \1,")
        self.assertEqual(page.having("class", "line here")[0]["data-line"], "10")
        self.assertEqual(len(page.having("class", "cell outside")), 1)
        self.assertIn("".join(f"{i}{10 * i}" for i in range(8)), page.text)


class Graphviz(unittest.TestCase):
    def test_control_flow(self):
        file = written("--emit-cfg", "dot", UNKNOWN)
        drawn = subprocess.run(["dot", "-Tsvg", file], capture_output=True, check=True)
        text = "".join(ElementTree.fromstring(drawn.stdout).itertext())
        self.assertRegex(text, "loop at " + re.escape(NAME))
        self.assertIn("i := i + 1", text)


if __name__ == "__main__":
    unittest.main(argv=[sys.argv[0], *sys.argv[3:]])
