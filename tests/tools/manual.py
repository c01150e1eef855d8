"""The code blocks of the manual. As a program, it prints those of one page and kind."""

import re
import sys
from pathlib import Path

# The pages whose blocks are run, and the folder in which each is.
GUIDES = {
    "README.md": ".",
    "docs/cli.md": ".",
    "docs/engine.md": ".",
    "docs/library.md": ".",
    "docs/minizinc.md": ".",
    "docs/parallel.md": ".",
    "docs/product-lines.md": "examples/bicycles",
    "docs/python.md": ".",
}


def blocks_of(page):
    text = (Path(__file__).resolve().parents[2] / page).read_text()
    return re.findall(r"^```(.*?)\n(.*?)^```$", text, re.DOTALL | re.MULTILINE)


def script_of(page, kind):
    script = "".join(text for own, text in blocks_of(page) if own == kind)
    if not script:
        raise LookupError(f"{page} has no block of {kind}")
    return script


if __name__ == "__main__":
    print(script_of(*sys.argv[1:]))
