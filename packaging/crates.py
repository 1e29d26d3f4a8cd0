"""What Cargo knows of bitdiff, and of the crates that are linked into it."""

import json
from dataclasses import dataclass
from pathlib import Path

from targets import Target
from tools import output_of


@dataclass(frozen=True)
class Crate:
    name: str
    version: str
    description: str
    licence: str
    folder: Path


def linked_for(target: Target) -> list[Crate]:
    """bitdiff itself comes first."""
    metadata = output_of("cargo", "metadata", "--locked", "--format-version=1", "--filter-platform", target.triple)
    known = {
        (package["name"], f"v{package['version']}"): Crate(
            name=package["name"],
            version=package["version"],
            description=package["description"],
            licence=package["license"],
            folder=Path(package["manifest_path"]).parent,
        )
        for package in json.loads(metadata)["packages"]
    }
    # The metadata also lists what only the tests and the build need.
    tree = output_of(
        "cargo", "tree", "--locked", "--edges=normal,no-proc-macro", "--prefix=none", "--target", target.triple
    )
    rows = [line.split() for line in tree.decode().splitlines()]
    own, *others = [(name, version) for name, version, *_ in rows]
    return [known[key] for key in [own, *sorted(set(others))]]
