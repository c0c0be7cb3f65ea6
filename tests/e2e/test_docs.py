"""The manual against the program and its schemas."""
import json
import re
import shlex

import jsonschema

from harness import CHECKOUT

PAGES = [CHECKOUT / "README.md", *sorted(CHECKOUT.glob("docs/*.md"))]
FLAG = r"(?<![\w-])--[a-z][a-z-]*"


def flags_of_commands(highwater):
    listed = highwater.run("--help").stdout.split("Commands:")[1].split("Examples:")[0]
    return {command: set(re.findall(FLAG, highwater.run(command, "--help").stdout.split("Examples:")[0]))
            for command in re.findall(r"(?m)^  (\w+)", listed)}


def test_every_link_leads_somewhere():
    def anchors(file):
        return {re.sub(r"[^\w -]", "", title).lower().replace(" ", "-")
                for title in re.findall(r"^#+ (.*)", file.read_text(), re.M)}

    links = [(page, page.parent / (name or page.name), anchor) for page in PAGES
             for name, anchor in re.findall(r"\]\(([^):#]*)#?([^):]*)\)", page.read_text())]
    assert len(links) > 200
    assert [link for link in links if not link[1].exists() or link[2] and link[2] not in anchors(link[1])] == []


def test_every_command_line_has_only_flags_that_its_command_takes(highwater):
    known = flags_of_commands(highwater)
    lines = [(page.name, shlex.split(line, comments=True)) for page in PAGES
             for line in re.findall(r"(?m)^ *(?:highwater|tools/run) (\w.*)", page.read_text())]
    assert len(lines) > 80
    assert [(page, words) for page, words in lines
            if not set(re.findall(FLAG, " ".join(words))) <= known[words[0]]] == []


def test_every_flag_is_in_the_manual(highwater):
    described = set(re.findall(FLAG, "".join(page.read_text() for page in PAGES)))
    assert set().union(*flags_of_commands(highwater).values()) - described == set()


def test_every_example_of_a_file_fits_its_schema():
    def example(name):
        return json.loads((CHECKOUT / name).read_text())

    # An example may be only some keys, which then go into a whole file of that kind.
    wholes = {"scene": {"flood": {"files": ["run"]}}, "layout": example("config/layouts/desktop.json"),
              "tour": example("config/tours/demo.json")}
    checked = 0
    for page in PAGES:
        for text in re.findall(r"```jsonc?\n(.*?)```", page.read_text(), re.S):
            text = re.sub(r" // .*", "", text)
            keys = json.loads(text if text.startswith("{") else "{" + text + "}")
            if "keyboard" in keys:
                continue  # bindings have no schema
            kind = "tour" if "stops" in keys else "layout" if {"nodes", "tracking"} & set(keys) else "scene"
            schema = example(f"config/{kind}.schema.json")
            assert set(keys) <= set(schema["properties"]), page.name
            jsonschema.validate({**wholes[kind], **keys}, schema)
            checked += 1
    assert checked > 12
