"""What must hold of the files in src/pages, and no linter checks."""

import json
import re

import pytest

from harness import ROOT

PAGES = ROOT / "src/pages"
LANGUAGES = sorted(PAGES.glob("languages/*.json"))


def tags_by_phrase(path):
    """The names of a translation's phrases, each with the values that it shows."""
    tags = {}
    for name, phrase in json.loads(path.read_text(encoding="utf-8")).items():
        for choice, text in (phrase if isinstance(phrase, dict) else {"": phrase}).items():
            tags[name, choice] = sorted(re.findall(r"{{.*?}}", text))
    return tags


@pytest.mark.parametrize("path", LANGUAGES[1:], ids=lambda path: path.stem)
def test_languages_have_the_same_phrases(path):
    assert tags_by_phrase(path) == tags_by_phrase(LANGUAGES[0])


def test_every_phrase_is_used():
    sources = [*PAGES.rglob("*.html"), LANGUAGES[0]]
    text = "".join(path.read_text(encoding="utf-8") for path in sources)
    unused = {name for name, _ in tags_by_phrase(LANGUAGES[0])} \
        - set(re.findall(r"[>|](\w+)}}", text))
    assert unused == {"thousands_separator", "decimal_separator"}


def test_all_but_the_translations_is_ascii():
    files = [path for path in PAGES.glob("*/**/*.*") if path not in LANGUAGES]
    assert files and [path.name for path in files if not path.read_bytes().isascii()] == []
