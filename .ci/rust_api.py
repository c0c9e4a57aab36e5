"""Fails if the public Rust API has lost a line of released/rust-api.txt.

A line states one fact that a user's program may rest on. Items go by their public paths, so they
may move between modules and crates, and an addition loses no line. The facts come from rustdoc's
JSON, with all features on. That format is unstable, so CI uses the oldest supported toolchain.

With `--list` it prints the facts of this checkout, to be added to the file at a release.
"""

import json
import os
import subprocess
import sys
import tomllib
from collections import defaultdict
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

ROOT = Path(__file__).parents[1]
PUBLIC_CRATES = "kuttaka", "kuttaka-explain"
# The public crates re-export from these.
INNER_CRATES = "kuttaka-integer", "kuttaka-kernels"
# The compiler implements these, and no program on stable Rust can name them.
UNSTABLE_TRAITS = {"Freeze", "StructuralPartialEq", "TrivialClone", "UnsafeUnpin"}
# Marks a type or trait of ours that has no public path.
PRIVATE = "{private}"

Json = Any
# An item's kind, and the path at which it is defined. It is the same in every crate's JSON.
Key = tuple[str, ...]


def document() -> list[Json]:
    # Build scripts watch RUSTC_BOOTSTRAP, so a shared directory would be rebuilt each time.
    target = ROOT / os.environ.get("CARGO_TARGET_DIR", "target") / "api"
    crates = PUBLIC_CRATES + INNER_CRATES
    command = ["cargo", "doc", "--quiet", "--locked", "--no-deps", "--lib", "--all-features"]
    command += [f"--target-dir={target}", *(f"--package={name}" for name in crates)]
    flags = "-Zunstable-options --output-format=json --document-hidden-items --cap-lints=allow"
    unstable = {"RUSTC_BOOTSTRAP": "1", "RUSTDOCFLAGS": flags}
    subprocess.run(command, cwd=ROOT, env=os.environ | unstable, check=True)
    files = (target / "doc" / f"{name.replace('-', '_')}.json" for name in crates)
    return [json.loads(file.read_bytes()) for file in files]


def tagged(value: Json) -> tuple[str, Json]:
    """The name and contents of a variant of one of rustdoc's enums."""
    return (value, None) if isinstance(value, str) else next(iter(value.items()))


def listed(opening: str, parts: Iterable[str], closing: str = "") -> str:
    text = ", ".join(parts)
    return text and opening + text + closing


class Crate:
    """One crate's JSON, and the spelling of its types."""

    def __init__(self, data: Json, names: dict[Key, str]) -> None:
        self.data, self.names = data, names
        self.self_type = "Self"

    def item(self, id: int) -> Json:
        return self.data["index"][str(id)]

    def key(self, id: int) -> Key:
        # A private trait or module has no entry.
        summary = self.data["paths"].get(str(id), {"kind": "", "path": ["kuttaka"]})
        return summary["kind"], *summary["path"]

    def path(self, path: Json) -> str:
        key = self.key(path["id"])
        crate, name = key[1], key[-1]
        if crate.startswith("kuttaka"):
            name = self.names.get(key, PRIVATE)
        elif crate not in ("core", "alloc", "std"):
            name = f"{crate}::{name}"
        match tagged(path["args"] or "none"):
            case "angle_bracketed", it:
                arguments = [self.type(argument) for argument in it["args"]]
                for rule in it["constraints"]:
                    arguments.append(f"{rule['name']} = {self.type(rule['binding'])}")
                return name + listed("<", arguments, ">")
            case "parenthesized", it:
                return name + self.call(it["inputs"], it["output"])
        return name

    def call(self, inputs: list[Json], output: Json) -> str:
        returned = f" -> {self.type(output)}" if output else ""
        return f"({', '.join(map(self.type, inputs))}){returned}"

    def type(self, value: Json) -> str:
        """A type, a bound or a generic argument."""
        match tagged(value):
            case "generic", "Self":
                return self.self_type
            case "generic" | "primitive" | "lifetime" | "outlives" | "param", name:
                return str(name)
            case "type" | "equality", it:
                return self.type(it)
            case "const", it:
                return str(it["expr"])
            case "resolved_path", it:
                return self.path(it)
            case "borrowed_ref", it:
                lifetime = "" if it["lifetime"] in (None, "'_") else f"{it['lifetime']} "
                return f"&{lifetime}{'mut ' * it['is_mutable']}{self.type(it['type'])}"
            case "tuple", it:
                return f"({', '.join(map(self.type, it))}{',' * (len(it) == 1)})"
            case "slice", it:
                return f"[{self.type(it)}]"
            case "array", it:
                return f"[{self.type(it['type'])}; {it['len']}]"
            case "impl_trait", it:
                return f"impl {self.bounds(it)}"
            case "dyn_trait", it:
                traits = sorted(self.path(each["trait"]) for each in it["traits"])
                return f"dyn {' + '.join(filter(None, [*traits, it['lifetime']]))}"
            case "trait_bound", it:
                return ("?" if it["modifier"] == "maybe" else "") + self.path(it["trait"])
            case "use", it:
                return f"use<{', '.join(map(self.type, it))}>"
            case "qualified_path", it:
                return f"{self.type(it['self_type'])}::{it['name']}"
            case "function_pointer", it:
                return "fn" + self.call([t for _, t in it["sig"]["inputs"]], it["sig"]["output"])
        # Rarer forms are compared as they stand, which can raise a false alarm but miss nothing.
        return json.dumps(value)

    def bounds(self, bounds: list[Json]) -> str:
        return " + ".join(sorted(map(self.type, bounds)))

    def generics(self, generics: Json) -> tuple[str, str]:
        """The parameters, and a `where` clause with all their bounds, wherever they were put."""
        parameters, rules = [], []
        for parameter in generics["params"]:
            name, (kind, it) = parameter["name"], tagged(parameter["kind"])
            if it.get("is_synthetic"):
                continue
            parameters.append(f"const {name}: {self.type(it['type'])}" if kind == "const" else name)
            rules += [f"{name}: {self.type(bound)}" for bound in it.get("bounds", ())]
            rules += [f"{name}: {lifetime}" for lifetime in it.get("outlives", ())]
        for kind, it in map(tagged, generics["where_predicates"]):
            if kind == "bound_predicate":
                rules += [f"{self.type(it['type'])}: {self.type(b)}" for b in it["bounds"]]
            else:
                rules.append(json.dumps(it))
        return listed("<", parameters, ">"), listed(" where ", sorted(rules))

    def facts(self, name: str, item: Json) -> Iterator[str]:
        kind, it = tagged(item["inner"])
        parameters, rules = self.generics(it["generics"]) if "generics" in it else ("", "")
        match kind:
            case "function":
                header, signature = it["header"], it["sig"]
                words = "unsafe " * header["is_unsafe"] + "async " * header["is_async"]
                inputs = [t for _, t in signature["inputs"]]
                call = self.call(inputs, signature["output"])
                if inputs and signature["inputs"][0][0] == "self":
                    call = f"(self: {call[1:]}"
                yield f"{name}: {words}fn{parameters}{call}{rules}"
                if header["is_const"]:
                    yield f"{name}: const fn"
            case "constant" | "assoc_const" | "static":
                yield f"{name}: {kind.removeprefix('assoc_')} {self.type(it['type'])}"
            case "type_alias" | "assoc_type":
                value = f" = {self.type(it['type'])}" if it["type"] else ""
                bounds = listed(": ", map(self.type, it.get("bounds", ())))
                yield f"{name}: type{parameters}{bounds}{value}{rules}"
            case "struct_field":
                yield f"{name}: field {self.type(it)}"
            case "struct" | "variant" | "enum" | "trait":
                yield f"{name}: {kind}{parameters}{rules}"
                yield from self.members(name, item)
            case _:
                yield f"{name}: {kind}"

    def members(self, name: str, item: Json) -> Iterator[str]:
        kind, it = tagged(item["inner"])
        if kind == "trait":
            shape, ids, hidden = f"trait: {self.bounds(it['bounds'])}", it["items"], False
        elif kind == "enum":
            shape, ids, hidden = kind, it["variants"], it["has_stripped_variants"]
        else:
            match tagged(it["kind"]):
                case _, None:
                    shape, ids, hidden = "unit", [], False
                case "tuple", fields:
                    shape, ids, hidden = "tuple", fields, None in fields
                case _, fields:
                    shape, ids, hidden = "fields", fields["fields"], fields["has_stripped_fields"]
        members = [self.item(id) for id in ids if id is not None]
        for member in members:
            yield from self.facts(f"{name}::{member['name']}", member)
        # Users may build or match all of it, so one more member breaks them too.
        if not hidden and "non_exhaustive" not in item["attrs"]:
            yield f"{name}: exhaustive {shape}{listed(' {', (m['name'] for m in members), '}')}"

    def implementation(self, it: Json) -> Iterator[str]:
        if it["blanket_impl"] or it["is_negative"]:
            return
        self.self_type = self.type(it["for"])
        parameters, rules = self.generics(it["generics"])
        members = [self.item(id) for id in it["items"]]
        if it["trait"] is None:
            for member in members:
                facts = self.facts(f"{self.self_type}::{member['name']}", member)
                yield from (fact + (rules and f" in impl{rules}") for fact in facts)
        elif (trait := self.path(it["trait"])) not in UNSTABLE_TRAITS:
            # The trait fixes the signatures of the methods.
            types = ((m["name"], m["inner"].get("assoc_type")) for m in members)
            chosen = sorted(f"{name} = {self.type(t['type'])}" for name, t in types if t)
            yield f"{self.self_type}: impl{parameters} {trait}{rules}{listed(' {', chosen, '}')}"
        self.self_type = "Self"


def public_api(released: set[str]) -> set[str]:
    names: dict[Key, str] = {}
    crates = [Crate(data, names) for data in document()]
    definitions = {
        crate.key(item["id"]): (crate, item)
        for crate in crates
        for id, item in crate.data["index"].items()
        if item["crate_id"] == 0 and id in crate.data["paths"]
    }
    paths: dict[Key, list[str]] = defaultdict(list)

    def walk(module: str, crate: Crate, definition: Json) -> None:
        for item in map(crate.item, definition["inner"]["module"]["items"]):
            named = item["inner"].get("use", item)
            key, path = crate.key(named["id"]), f"{module}::{named['name']}"
            if named.get("is_glob"):
                walk(module, *(definitions.get(key) or (crate, crate.item(named["id"]))))
            else:
                paths[key].append(path)
                if key[0] == "module":
                    walk(path, *definitions[key])

    facts: set[str] = set()
    for package, crate in zip(PUBLIC_CRATES, crates, strict=False):
        walk(package.replace("-", "_"), crate, crate.item(crate.data["root"]))
        manifest = tomllib.loads((ROOT / "crates" / package / "Cargo.toml").read_text())
        facts.update(f"{package}: feature {feature}" for feature in manifest["features"])

    # Of several paths, an item goes by the one that it had at the release.
    known = {line.partition(": ")[0] for line in released}
    for key, choices in paths.items():
        names[key] = min(choices, key=lambda path: (path not in known, len(path), path))
    for key, name in names.items():
        facts.update(f"{path}: use {name}" for path in paths[key] if path != name)
        if key in definitions:
            crate, item = definitions[key]
            facts.update(crate.facts(name, item))
    for crate in crates:
        for item in crate.data["index"].values():
            if item["crate_id"] == 0 and "impl" in item["inner"]:
                found = crate.implementation(item["inner"]["impl"])
                facts.update(fact for fact in found if PRIVATE not in fact)
    return facts


def main() -> None:
    released = set((ROOT / "released" / "rust-api.txt").read_text().splitlines())
    present = public_api(released)
    if sys.argv[1:] == ["--list"]:
        print(*sorted(present), sep="\n")
    elif lost := released - present:
        subjects = {line.partition(": ")[0] for line in lost}
        changed = {line for line in present - released if line.partition(": ")[0] in subjects}
        for line in sorted(lost | changed):
            print("-" if line in lost else "+", line)
        sys.exit(f"The public API has lost {len(lost)} of the facts that were released.")
    else:
        print(f"All {len(released)} facts of the released API hold.")


if __name__ == "__main__":
    main()
