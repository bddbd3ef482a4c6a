"""Checks the syntax and the names of each file that it is given, and runs none of them.

Prints each error as the file's name and one line of JSON.
"""
from __future__ import annotations

import ast
import builtins
import importlib
import json
import symtable
import sys
from collections.abc import Iterator

# Importing these has no effect, and they are the same on every system.
HARMLESS = """bisect collections copy csv datetime decimal fractions functools heapq itertools json math
    operator pathlib pickle pprint random re statistics string textwrap""".split()
STANDARD = set(getattr(sys, "stdlib_module_names", [*HARMLESS, "os", "sys", "time"]))
PROVIDED = {*dir(builtins), *"_ __file__ __path__ __class__ __annotations__ exit quit help copyright".split()}


def scopes(table: symtable.SymbolTable, outer: frozenset[str]) -> Iterator[tuple[symtable.SymbolTable, frozenset[str]]]:
    """Each scope, with the names that it can see."""
    seen = outer | {symbol.get_name() for symbol in table.get_symbols() if is_bound(symbol)}
    yield table, seen
    for child in table.get_children():
        yield from scopes(child, outer if table.get_type() == "class" else seen)


def is_bound(symbol: symtable.Symbol) -> bool:
    return symbol.is_assigned() or symbol.is_imported() or symbol.is_parameter() or symbol.is_namespace()


def public_names(module: str) -> list[str]:
    return dir(importlib.import_module(module)) if module in HARMLESS else []


class File:
    """One block, and what is wrong with it."""

    def __init__(self, path: str) -> None:
        self.path = path
        with open(path, encoding="utf-8") as file:
            self.text = file.read()
        self.nodes: list[ast.AST] = []

    def report(self, line: int, column: int, message: str, **rest: object) -> None:
        print(self.path, json.dumps({"line": line, "column": column, "message": message, **rest}))

    def report_at(self, node: ast.expr, message: str, **rest: object) -> None:
        before = self.text.split("\n")[node.lineno - 1].encode()[:node.col_offset]
        self.report(node.lineno, len(before.decode(errors="replace")) + 1, message, **rest)

    def check(self) -> None:
        try:
            self.nodes = list(ast.walk(ast.parse(self.text)))
            self.check_names(symtable.symtable(self.text, self.path, "exec"))
            self.check_modules()
            self.check_calls()
            compile(self.text, self.path, "exec", ast.PyCF_ALLOW_TOP_LEVEL_AWAIT, dont_inherit=True)
        except SyntaxError as error:
            self.report(error.lineno or 1, error.offset or 1, error.msg)
        except (ValueError, RecursionError, MemoryError):
            self.report(1, 1, "it is nested too deeply for Python")

    def check_names(self, module: symtable.SymbolTable) -> None:
        known = set(PROVIDED)
        for node in self.nodes:
            if isinstance(node, ast.ImportFrom) and node.names[0].name == "*":
                known.update(public_names(node.module or ""))
        tables = list(scopes(module, frozenset()))
        for table, _ in tables:
            known.update(s.get_name() for s in table.get_symbols() if s.is_declared_global() and is_bound(s))
        missing: dict[str, tuple[int, frozenset[str]]] = {}
        for table, seen in tables:
            for symbol in table.get_symbols():
                if symbol.is_referenced() and symbol.get_name() not in seen and symbol.get_name() not in known:
                    missing.setdefault(symbol.get_name(), (table.get_lineno(), seen))
        owners = {id(node.value) for node in self.nodes if isinstance(node, ast.Attribute)}
        uses = [node for node in self.nodes if isinstance(node, ast.Name) and node.id in missing]
        for use in sorted(uses, key=lambda use: (use.lineno, use.col_offset)):
            if use.id in missing and use.lineno >= missing[use.id][0]:
                near = sorted(name for name in missing.pop(use.id)[1] | known if abs(len(name) - len(use.id)) < 2)
                is_module = use.id in STANDARD and id(use) in owners
                detail = "it is a standard module" if is_module else ""
                self.report_at(use, f"name '{use.id}' is not defined", detail=detail, in_scope=near)

    def rebound_names(self) -> set[str]:
        stored = (node for node in self.nodes if isinstance(node, ast.Name) and not isinstance(node.ctx, ast.Load))
        return {node.id for node in stored} | {node.arg for node in self.nodes if isinstance(node, ast.arg)}

    def check_modules(self) -> None:
        imports = [alias for node in self.nodes if isinstance(node, ast.Import) for alias in node.names]
        modules = {alias.asname or alias.name: alias.name for alias in imports if alias.name in HARMLESS}
        rebound = self.rebound_names() if modules else set()
        for node in self.nodes:
            if isinstance(node, ast.Attribute) and isinstance(node.value, ast.Name) and isinstance(node.ctx, ast.Load):
                names = public_names(modules.get(node.value.id, "")) if node.value.id not in rebound else []
                if names and node.attr not in names and node.attr != "abc":
                    self.report_at(node, f"module '{node.value.id}' has no attribute '{node.attr}'", in_scope=names)

    def check_calls(self) -> None:
        """Only those of a plain function that the block defines once, before the call."""
        module = self.nodes[0]
        assert isinstance(module, ast.Module)
        defined = [node.name for node in self.nodes if isinstance(node, (ast.FunctionDef, ast.ClassDef, ast.alias))]
        functions = {node.name: node for node in module.body if isinstance(node, ast.FunctionDef)}
        rebound = self.rebound_names() if functions else set()
        tries = [node for node in self.nodes if isinstance(node, (ast.Try, ast.With))]
        guarded = {id(inner) for node in tries if "TypeError" in ast.dump(node) for inner in ast.walk(node)}
        for call in self.nodes:
            if not isinstance(call, ast.Call) or not isinstance(call.func, ast.Name) or id(call) in guarded:
                continue
            function = functions.get(call.func.id)
            if not function or function.decorator_list or function.name in rebound or defined.count(function.name) > 1:
                continue
            if call.lineno > function.lineno and (why := misfit(call, function.args)):
                self.report_at(call, f"{function.name}() does not take these arguments", detail=why)


def misfit(call: ast.Call, taken: ast.arguments) -> str:
    keywords = [keyword.arg for keyword in call.keywords]
    if None in keywords or any(isinstance(argument, ast.Starred) for argument in call.args):
        return ""
    positional = [argument.arg for argument in taken.posonlyargs + taken.args]
    if len(call.args) > len(positional) and not taken.vararg:
        return f"it takes {len(positional)}, and is given {len(call.args)}"
    for keyword in keywords:
        if keyword not in positional + [argument.arg for argument in taken.kwonlyargs] and not taken.kwarg:
            return f"it has no parameter '{keyword}'"
    required = positional[len(call.args):len(positional) - len(taken.defaults)]
    required += [argument.arg for argument, default in zip(taken.kwonlyargs, taken.kw_defaults) if not default]
    return next((f"'{name}' is missing" for name in required if name not in keywords), "")


for name in sys.argv[1:]:
    File(name).check()
print("codex-done")
