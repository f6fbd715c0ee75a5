"""What must hold of the files in src/pages, and no linter checks."""

import json
import re

import pytest

from harness import ROOT

PAGES = ROOT / "src/pages"
LANGUAGES = sorted(PAGES.glob("languages/*.json"))

CATALOGS = sorted(PAGES.glob("messages/*.json"))

# What English leaves as it is.
FOR_TRANSLATIONS_ALONE = {"category_names", "reason_codes"}


def tags_by_phrase(path):
    """The names of a translation's phrases, each with the values that it shows."""
    tags = {}
    for name, phrase in json.loads(path.read_text(encoding="utf-8")).items():
        for choice, text in (phrase if isinstance(phrase, dict) else {"": phrase}).items():
            tags[name, choice] = sorted(re.findall(r"{{.*?}}", text))
    return tags


@pytest.mark.parametrize("path", LANGUAGES[1:], ids=lambda path: path.stem)
def test_languages_have_the_same_phrases(path):
    own, english = ({key: tags for key, tags in tags_by_phrase(file).items()
                     if key[0] not in FOR_TRANSLATIONS_ALONE} for file in (path, LANGUAGES[0]))
    assert own == english


def saved_formats():
    """The format of each warning and violation in the sources that is written in one piece."""
    call = re.compile(r"""(?:tell_caller\(\s*[^,;]+,\s*[^,;]+,\s*(?:psprintf\(\s*)?
                            |add_violation\(\s*[^,;]+,\s*)
                          ((?:"(?:[^"\\]|\\.)*"\s*)+)""", re.VERBOSE)
    mistakes = re.findall(r'"((?:is|has|belongs) (?:[^"\\]|\\.){20,})"',
                          (ROOT / "src/pg/reading/mistakes.c").read_text())
    formats = {"".join(map(json.loads, re.findall(r'"(?:[^"\\]|\\.)*"', literals)))
               for path in ROOT.glob("src/pg/**/*.c")
               for literals in call.findall(path.read_text())}
    return formats - {"%s %s"} | {json.loads(f'"vehicle \\"%s\\" {text}"') for text in mistakes}


@pytest.mark.parametrize("path", CATALOGS, ids=lambda path: path.stem)
def test_every_saved_message_is_translated(path):
    catalog = json.loads(path.read_text(encoding="utf-8"))
    assert len(saved_formats()) > 20
    assert sorted(saved_formats() - set(catalog)) == []
    for key, text in catalog.items():
        assert all(int(n) <= key.count("%") for n in re.findall(r"{{(\d+)", text)), key


def test_every_reason_has_a_phrase():
    names = re.findall(r'\] = "(\w+)"', (ROOT / "src/pg/input/reason.c").read_text())
    assert names and {("reasons", name) for name in names} <= set(tags_by_phrase(LANGUAGES[0]))


def test_every_phrase_is_used():
    sources = [*PAGES.rglob("*.html"), LANGUAGES[0]]
    text = "".join(path.read_text(encoding="utf-8") for path in sources)
    unused = {name for name, _ in tags_by_phrase(LANGUAGES[0])} \
        - set(re.findall(r"[>|](\w+)}}", text))
    assert unused == {"thousands_separator", "decimal_separator"}


def test_all_but_the_translations_is_ascii():
    files = [path for path in PAGES.glob("*/**/*.*") if path not in LANGUAGES + CATALOGS]
    assert files and [path.name for path in files if not path.read_bytes().isascii()] == []
