"""The fenced examples of a page of the docs."""

import re

from common import ROOT


def examples(page):
    """(language, file, code). An example whose first line is a file's name is that file."""
    text = (ROOT / page).read_text("utf-8")
    for language, code in re.findall(r"^```(\w+)\n(.*?)^```", text, re.M | re.S):
        file = re.match(r"# (\S+\.(?:py|toml))\n", code)
        yield language, file and file[1], code
