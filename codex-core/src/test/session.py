"""Checks the sessions of one document, in order and with one state.

Reads codex_sessions.json, and answers each block with one line of JSON.
"""
import ast
import contextlib
import doctest
import faulthandler
import io
import json
import os
import sys
import traceback

with open("codex_sessions.json", encoding="utf-8") as file:
    PLAN = json.load(file)
ANSWERS = os.fdopen(os.dup(1), "w", encoding="utf-8")
STATE = {"__name__": "__main__"}
FLAGS = doctest.ELLIPSIS


class Bounded(io.StringIO):
    def write(self, text):
        if self.tell() > 16 << 20:
            raise OverflowError("it printed more than 16 MiB")
        return super().write(text)


def printed_by(code):
    """What it prints, and the last line of what it raises."""
    output, raised = Bounded(), None
    with contextlib.redirect_stdout(output), contextlib.redirect_stderr(output):
        try:
            exec(code, STATE)
        except BaseException as error:
            raised = traceback.format_exception_only(type(error), error)[-1].strip()
    return output.getvalue(), raised


def trimmed(text):
    return "".join(line.rstrip() + "\n" for line in text.splitlines() if line.strip())


def check_statement(example):
    """What is wrong with it, or None."""
    try:
        code = compile(example.source, "<stdin>", "single")
    except SyntaxError as error:
        is_comment = all(line.lstrip().startswith("#") for line in example.source.splitlines())
        return None if is_comment or "Error" in example.want else "SyntaxError: " + error.msg
    if not PLAN["runs"]:
        return None
    printed, raised = printed_by(code)
    if raised:
        # The wording of an exception changes from one version to the next.
        is_expected = raised.split(":")[0].split(".")[-1] in example.want
        return None if is_expected or raised.startswith(("EOFError", "SystemExit")) else raised
    wanted = trimmed(example.want.replace("<BLANKLINE>", ""))
    if " at 0x" in wanted or doctest.OutputChecker().check_output(wanted, trimmed(printed), FLAGS):
        return None
    shown = [repr(text.strip()[:200]) if text.strip() else "nothing" for text in (printed, wanted)]
    return "it prints %s where the book has %s" % tuple(shown)


def check_session(text):
    """The first failure, as a line and a message. All statements run, for the blocks after it."""
    try:
        examples = doctest.DocTestParser().get_examples(text)
    except ValueError as error:
        return [1, str(error).replace(" of the docstring for <string>", "")]
    failures = [[example.lineno + 1, check_statement(example)] for example in examples]
    return next((failure for failure in failures if failure[1]), None)


def define(text):
    """Takes over what a script defines, and does nothing else that it does."""
    kinds = (ast.FunctionDef, ast.ClassDef, ast.Import, ast.ImportFrom, ast.Assign)
    with contextlib.suppress(SyntaxError, ValueError):
        for node in ast.parse(text).body:
            if isinstance(node, kinds):
                printed_by(compile(ast.Module([node], []), "<stdin>", "exec"))


if PLAN["runs"]:
    sys.path.insert(0, os.getcwd())
for is_session, code in PLAN["blocks"]:
    faulthandler.dump_traceback_later(PLAN["seconds"], exit=True)
    answer = check_session(code) if is_session else define(code)
    print("\ncodex-answer", json.dumps(answer), file=ANSWERS, flush=True)
