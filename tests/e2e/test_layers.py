"""Includes point down only."""

import re

from harness import ROOT

ORDER = ["core", "plc", "motion", "profile", "bus", "drives", "sim", "host", "app"]
SOURCES = [file for file in (ROOT / "src").rglob("*.?pp") if file.parent.name != "compat"]
UNPORTABLE = re.compile(r"#include <(vector|string|map|functional|iostream|fstream|cstdio|thread|mutex|.*\.h(pp)?)>")


def test_no_part_includes_one_above_it_and_the_portable_ones_need_no_system():
    assert SOURCES
    for file in SOURCES:
        layer, text = file.relative_to(ROOT / "src").parts[0], file.read_text()
        allowed = {"core", "bus"} if layer == "bus" else set(ORDER[: ORDER.index(layer) + 1])
        allowed |= {"compat"} if file.name == "finding_id.hpp" else set()
        assert set(re.findall(r'#include "(\w+)/', text)) <= allowed, file
        if ORDER.index(layer) <= ORDER.index("drives"):
            assert not UNPORTABLE.search(text), file


def test_no_part_uses_the_released_names_of_findings():
    assert [file for file in SOURCES if re.search(r"FindingId::k(?!None)", file.read_text())] == []


def test_each_part_lists_the_findings_that_it_defines():
    headers = [file for file in SOURCES if file.name == "findings.hpp"]
    assert headers
    for file in headers:
        defined, listed = file.read_text().split("wordings(")
        assert sorted(re.findall(r"Kind<[^>]*>\s+(k\w+)", defined)) == sorted(re.findall(r"\bk\w+", listed)), file


def test_a_test_checks_the_numbers_of_each_finding():
    tests = "".join(file.read_text() for file in (ROOT / "tests").rglob("*_test.cpp"))
    told = set(re.findall(r"(?<!Not\()Told\(\s*finding::(k\w+)", tests))
    scripts = "".join(file.read_text() for file in (ROOT / "tests" / "e2e").glob("test_*.py"))
    headers = "".join(file.read_text() for file in SOURCES if file.name == "findings.hpp")
    kinds = re.findall(r'Kind<([^>]*)>\s+(k\w+)\{"([^"]+)"', headers)
    assert len(kinds) > 400
    # One that has no numbers may instead be raised through the program.
    assert [name for numbers, name, id in kinds if name not in told and (numbers or f'"{id}"' not in scripts)] == []
