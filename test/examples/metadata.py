"""Prints, as JSON, what a Python package's own build backend makes of the project in a folder."""
import json
import os
import sys
import tempfile
import warnings
from contextlib import redirect_stdout
from email import message_from_string
from importlib import import_module
from pathlib import Path

from packaging.requirements import Requirement
from packaging.specifiers import SpecifierSet

backend, folder = sys.argv[1:]
os.chdir(folder)
warnings.simplefilter("ignore")
with tempfile.TemporaryDirectory() as out, redirect_stdout(sys.stderr):
    info = Path(out, import_module(backend).prepare_metadata_for_build_wheel(out))
    fields = message_from_string((info / "METADATA").read_text(encoding="utf-8"))
    entry_points = info / "entry_points.txt"
    entries = entry_points.read_text().replace(" ", "").split() if entry_points.exists() else []


def versions(specifiers):
    """`<4` and `<4.0` are the same bound."""
    return sorted([one.operator, one.version.removesuffix(".0").removesuffix(".0")] for one in specifiers)


def requirements(text):
    """One for each alternative of its marker, such as `extra == "a" or extra == "b"`."""
    need = Requirement(text)
    package = [need.name.lower(), sorted(need.extras), versions(need.specifier), need.url]
    return [[*package, marker] for marker in str(need.marker).split(" or ")]


print(json.dumps({
    **{name: fields[name] for name in ["Name", "Version", "Summary"]},
    "readme": fields.get_payload().strip(),
    "python": versions(SpecifierSet(fields["Requires-Python"] or "")),
    "requires": sorted((one for text in fields.get_all("Requires-Dist", []) for one in requirements(text)), key=str),
    "extras": sorted(fields.get_all("Provides-Extra", [])),
    "links": sorted({link.split(", ")[-1] for name in ["Project-URL", "Home-page", "Download-URL"] for link in fields.get_all(name, [])}),
    "entries": sorted(entries),
}))
