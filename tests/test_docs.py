import re
import shlex
from pathlib import Path

import pytest
from click.testing import CliRunner

from elicit.terminal.main import main

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", ROOT / "examples" / "README.md", *sorted(ROOT.glob("docs/*.md"))]


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text(encoding="utf-8"), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(ROOT)))
def test_links_lead_somewhere(page):
    for link in re.findall(r'(?:\]\(|src=")(?!http)([^)"]+)', page.read_text(encoding="utf-8")):
        file, _, anchor = link.partition("#")
        target = page.parent / file if file else page
        assert target.exists(), link
        assert not anchor or anchor in anchors(target), link


@pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(ROOT)))
def test_the_source_files_and_folders_that_are_named_exist(page):
    named = re.findall(r"`(\w+/[\w/]+\.py|elicit/[\w/]+)`", page.read_text(encoding="utf-8"))
    bases = ROOT, ROOT / "elicit", ROOT / "elicit" / "methods"
    found = {path for path in named for base in bases if (base / path).exists()}
    assert set(named) - found <= {"migrations/versions/NNNN_name.py"}


@pytest.mark.parametrize("name", ["guide.md", "web.md"])
def test_the_organiser_is_sent_only_to_words_that_their_pages_show(name):
    sources = [
        *ROOT.glob("templates/web/organiser/**/*.html"),
        *ROOT.glob("elicit/web/organiser/*.py"),
        ROOT / "elicit/log/status.py",
    ]
    shown = "".join(path.read_text(encoding="utf-8") for path in sources)
    text = re.sub(r"(?m)^\| \*\*[^|]*\| \| \|$", "", (ROOT / "docs" / name).read_text("utf-8"))
    bold = {" ".join(words.split()) for words in re.findall(r"\*\*([^*]+)\*\*", text)}
    assert len(bold) > 10 and {words for words in bold if words not in shown} == set()


def output(words):
    done = CliRunner().invoke(main, words, catch_exceptions=False)
    assert done.exit_code == 0, done.stderr
    return done.stdout


def test_the_examples_run_to_their_results(monkeypatch):
    monkeypatch.chdir(ROOT)
    text = (ROOT / "examples" / "README.md").read_text(encoding="utf-8").replace("\\\n", "")
    commands = [shlex.split(line) for line in re.findall(r"^elicit (.*)", text, re.MULTILINE)]
    shown = [(words[0], output(words)) for words in commands]
    results = [screen for command, screen in shown if command == "result"]
    assert len(results) == 2
    assert all("is served at worst “" in screen and "Method frugal" in screen for screen in results)
