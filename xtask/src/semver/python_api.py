"""Print what programs written against one version of the Python package could miss in another.

The two arguments are the packages' folders, the earlier first. Only their source is read; the
package's own tests hold its stubs equal to the extension module.
"""

import ast
import sys
from collections.abc import Iterator
from pathlib import Path

Definition = ast.ClassDef | ast.FunctionDef
# The signatures of a name, which has several if it is overloaded and none unless it is called.
Api = dict[str, list[ast.arguments]]


def read(package: Path) -> Api:
    """Each exported name, and each public member of an exported class."""
    definitions: dict[str, list[Definition]] = {}
    for file in sorted(package.rglob("*.py*")):
        if file.suffix in (".py", ".pyi"):
            for node in ast.parse(file.read_text("utf-8")).body:
                if isinstance(node, Definition):
                    definitions.setdefault(node.name, []).append(node)
    api: Api = {}
    for name in exported(package / "__init__.py"):
        api[name] = []
        for node in definitions.get(name, []):
            if isinstance(node, ast.FunctionDef):
                api[name].append(node.args)
                continue
            members = list(body(node, definitions))
            if any("dataclass" in ast.unparse(mark) for mark in node.decorator_list):
                api[name].append(constructor(members))
            for member in members:
                add_member(api, name, member)
    return api


def exported(file: Path) -> list[str]:
    for node in ast.parse(file.read_text("utf-8")).body:
        if isinstance(node, ast.Assign) and ast.unparse(node.targets[0]) == "__all__":
            return list(ast.literal_eval(node.value))
    sys.exit(f"{file} has no __all__")


def body(node: ast.ClassDef, definitions: dict[str, list[Definition]]) -> Iterator[ast.stmt]:
    """The statements of a class, after those of its bases in the package."""
    for base in node.bases:
        for parent in definitions.get(ast.unparse(base), []):
            if isinstance(parent, ast.ClassDef):
                yield from body(parent, definitions)
    yield from node.body


def add_member(api: Api, owner: str, member: ast.stmt) -> None:
    if isinstance(member, ast.FunctionDef):
        is_property = "property" in map(ast.unparse, member.decorator_list)
        name, signatures = member.name, [] if is_property else [member.args]
    elif isinstance(member, ast.AnnAssign):
        name, signatures = ast.unparse(member.target), []
    else:
        return
    if not name.startswith("_") or name.endswith("__"):
        api.setdefault(f"{owner}.{name}", []).extend(signatures)


def constructor(members: list[ast.stmt]) -> ast.arguments:
    """The signature that a dataclass gets from its fields."""
    fields = [member for member in members if isinstance(member, ast.AnnAssign)]
    values = [field.value for field in fields if field.value is not None]
    defaults = [v for v in values if "default" in ast.unparse(v) or "field(" not in ast.unparse(v)]
    names = [ast.arg(ast.unparse(field.target)) for field in fields]
    return ast.arguments([], names, None, [], [], None, defaults)


def defaults_of(signature: ast.arguments) -> dict[str, str]:
    """The default of each parameter that has one. One that has only a position goes by that."""
    names = positional(signature)
    pairs = [*zip(names[::-1], signature.defaults[::-1], strict=False)]
    keywords = zip(signature.kwonlyargs, signature.kw_defaults, strict=True)
    pairs += [(keyword.arg, default) for keyword, default in keywords if default is not None]
    return {name: ast.unparse(default) for name, default in pairs}


def positional(signature: ast.arguments) -> list[str]:
    return [*map(str, range(len(signature.posonlyargs))), *(one.arg for one in signature.args)]


def accepts(new: ast.arguments, old: ast.arguments) -> bool:
    """Whether every call that fits `old` fits `new`, with the same defaults."""
    old_names, new_names = (
        {*positional(one), *(keyword.arg for keyword in one.kwonlyargs)} for one in (old, new)
    )
    return (
        positional(new)[: len(positional(old))] == positional(old)
        and old_names <= new_names
        and new_names - old_names <= defaults_of(new).keys()
        and defaults_of(old).items() <= defaults_of(new).items()
        and (new.vararg is not None or old.vararg is None)
        and (new.kwarg is not None or old.kwarg is None)
    )


def broken(earlier: Api, today: Api) -> Iterator[str]:
    for name, signatures in earlier.items():
        if name not in today:
            yield f"Python's {name} is gone"
        elif bool(signatures) != bool(today[name]) or not all(
            any(accepts(new, old) for new in today[name]) for old in signatures
        ):
            yield f"the signature of Python's {name} has changed"


if __name__ == "__main__":
    for line in broken(read(Path(sys.argv[1])), read(Path(sys.argv[2]))):
        print(line)
