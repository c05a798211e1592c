"""Fails if any files of a crate import each other, directly or through others.

    circles.py SRC...

A name counts as imported from the file that defines it, past any `mod.rs` that hands it on. Unit tests do
not count.
"""

import re
import sys
from collections.abc import Iterator
from pathlib import Path

Name = tuple[str, ...]
USE = re.compile(r"^\s*(pub\S* )?use ([^;]+);", re.MULTILINE)


def expand(tree: str) -> Iterator[str]:
    """`a::{b, c::{d}}` as `a::b` and `a::c::d`."""
    while group := re.search(r"([\w:]*)\{([^{}]*)\}", tree):
        items = (group[1] + item.strip() for item in group[2].split(",") if item.strip())
        tree = tree.replace(group[0], ",".join(items), 1)
    return (path.removesuffix("::self") for path in tree.split(","))


class Module:
    def __init__(self, file: Path) -> None:
        text = re.split(r"#\[cfg\(.*test.*\n.*mod tests \{", file.read_text())[0]
        text = re.sub(r"//.*|\(in [\w:]+\)", "", text)
        self.file = file
        self.imports: dict[str, Name] = {}
        self.used = {tuple(path.split("::")) for path in re.findall(r"\w+(?:::\w+)+", USE.sub("", text))}
        for is_public, tree in USE.findall(text):
            for item in expand(tree):
                path, _, alias = item.partition(" as ")
                name = tuple(path.split("::"))
                self.imports[alias or name[-1]] = name
                if not is_public:
                    self.used.add(name)
        self.used |= {(word,) for word in re.findall(r"\w+", USE.sub("", text)) if word in self.imports}


def home(modules: dict[Name, Module], at: Name, name: Name) -> Name:
    """The module that defines `name`, as it is written in the module `at`."""
    for index, part in enumerate(name):
        imported = modules[at].imports.get(part)
        if part in ("crate", "super"):
            at = at[:-1] if part == "super" else ()
        elif (*at, part) in modules and (index + 1 < len(name) or not imported):
            at = (*at, part)
        elif imported and imported[0] != part:
            return home(modules, at, imported + name[index + 1 :])
        elif imported and (*at, part) in modules:
            return (*at, part)
        else:
            break
    return at


def circles(source: Path) -> set[frozenset[Path]]:
    files = [file for file in source.rglob("*.rs") if not file.name.endswith("tests.rs")]
    parts = {file: file.relative_to(source).with_suffix("").parts for file in files if file.name != "main.rs"}
    modules = {name[:-1] if name[-1] in ("mod", "lib") else name: Module(file) for file, name in parts.items()}
    reach = {at: {home(modules, at, name) for name in module.used} - {at} for at, module in modules.items()}
    for between in modules:
        for reached in reach.values():
            if between in reached:
                reached |= reach[between]
    return {frozenset(modules[other].file for other in reach[at] if at in reach[other]) for at in modules if at in reach[at]}


if __name__ == "__main__":
    found = [sorted(map(str, circle)) for source in sys.argv[1:] for circle in circles(Path(source))]
    for circle in sorted(found):
        print("These import each other:", *circle)
    sys.exit(bool(found))
