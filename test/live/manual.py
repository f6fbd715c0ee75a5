"""The SQL examples of the manual, so that tests run exactly what a reader would paste.

A comment such as <!-- test: load --> on the line before a block gives it a tag. With the tag
"empty" the page goes on in a new database without the extension, and with "error" the block must
fail. Any other tag is a name by which a test asks for the block. A block in the language "output"
is what psql must print for the examples before it.
"""

import re

from harness import ROOT

BLOCK = re.compile(r"^(?:<!-- test: (.+?) -->\n)?```(\w*)\n(.*?)^```$", re.MULTILINE | re.DOTALL)


def blocks(page, language="sql"):
    """The (tag, text) of each block, in the page's order."""
    text = (ROOT / page).read_text(encoding="utf-8")
    return [(tag, body) for tag, kind, body in BLOCK.findall(text) if kind == language]


def example(page, name, language="sql"):
    [text] = [text for tag, text in blocks(page, language) if tag == name]
    return text
