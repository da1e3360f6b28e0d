"""The tables of pinned certificates: on each line a name, a tab and Base64."""

import base64
from pathlib import Path


def certificates_in(file_name):
    lines = (Path(__file__).parent / file_name).read_text(encoding="utf-8").splitlines()
    return {name: base64.b64decode(text) for name, text in (line.split("\t") for line in lines)}
