"""binding_names.py BINDING_FOLDER: prints each public name of TEN's Python binding that our ten_runtime lacks."""

import ast
import sys
from collections.abc import Iterator
from pathlib import Path

import ten_runtime


def members(name: str, classes: dict[str, ast.ClassDef]) -> Iterator[str]:
    for statement in classes[name].body:
        if isinstance(statement, ast.FunctionDef | ast.AsyncFunctionDef):
            yield statement.name
        elif isinstance(statement, ast.Assign):
            yield from map(ast.unparse, statement.targets)
    for parent in map(ast.unparse, classes[name].bases):
        if parent in classes:
            yield from members(parent, classes)


def main() -> None:
    folder = Path(sys.argv[1])
    trees = [ast.parse(file.read_bytes()) for file in folder.glob("*.py*")]
    classes = {node.name: node for tree in trees for node in tree.body if isinstance(node, ast.ClassDef)}
    exports = next(
        ast.literal_eval(node.value)
        for node in ast.parse((folder / "__init__.py").read_bytes()).body
        if isinstance(node, ast.Assign) and ast.unparse(node.targets[0]) == "__all__"
    )
    names = [(export, member) for export in exports if export in classes for member in members(export, classes)]
    public = {
        (owner, member)
        for owner, member in [*names, *((export, "") for export in exports)]
        if not owner.startswith("_") and not member.startswith("_") and not member.endswith("_internal")
    }
    for owner, member in sorted(public):
        if not hasattr(ten_runtime, owner) or (member and not hasattr(getattr(ten_runtime, owner), member)):
            print(f"lacks {owner}.{member}")
    print(f"{len(public)} names checked")


main()
