"""Runs the scripts and sessions of codex_plan.json in one __main__, and answers each with a line of JSON."""
from __future__ import annotations

import sys

# A file of the book must not stand in for one of the modules that follow.
FOLDER = sys.path.pop(0) if sys.path[0] and __file__.startswith(sys.path[0]) else "."

import ast  # noqa: E402
import builtins  # noqa: E402
import contextlib  # noqa: E402
import doctest  # noqa: E402
import faulthandler  # noqa: E402
import io  # noqa: E402
import json  # noqa: E402
import os  # noqa: E402
import re  # noqa: E402
import signal  # noqa: E402
import tempfile  # noqa: E402
import threading  # noqa: E402
import time  # noqa: E402
import traceback  # noqa: E402
import types  # noqa: E402
from typing import Any  # noqa: E402

FILE = "codex_block.py"
MOST_BYTES = 16 << 20
MOST_ANSWERED = 256 << 10
ANSWERS, ERRORS = os.fdopen(os.dup(1), "w", encoding="utf-8"), os.dup(2)
MAIN = types.ModuleType("__main__")
PROCESS = os.getpid()

# A block may replace a built-in function, or one of json's. This script keeps its own.
globals()["__builtins__"] = dict(vars(builtins))
encode = json.JSONEncoder().encode
Answer = dict[str, Any]


class Input(io.StringIO):
    """It is always at its end, and notes that it was read."""

    was_read = False

    def read(self, size: int | None = -1, /) -> str:
        Input.was_read = True
        return ""

    def readline(self, size: int = -1, /) -> str:  # type: ignore[override]
        return self.read()

    def readlines(self, hint: int = -1, /) -> list[str]:  # type: ignore[override]
        return self.read().splitlines()

    def __next__(self) -> str:  # type: ignore[override]
        raise StopIteration(self.read())

    @property
    def buffer(self) -> io.BytesIO:
        return io.BytesIO(self.read().encode())


class Capture:
    """What is written to a descriptor, also by a child process."""

    def __init__(self, descriptor: int) -> None:
        self.descriptor = descriptor
        self.file = tempfile.TemporaryFile(buffering=0)
        self.latest = [self.file]

    def start(self) -> io.TextIOWrapper:
        """A new file for each block, so that what an earlier block's child prints late goes elsewhere."""
        self.file = tempfile.TemporaryFile(buffering=0)
        self.latest = [*self.latest[-20:], self.file]
        os.dup2(self.file.fileno(), self.descriptor)
        stream = io.FileIO(self.descriptor, "w", closefd=False)
        return io.TextIOWrapper(stream, encoding="utf-8", errors="backslashreplace", write_through=True)

    def take(self) -> str:
        self.file.seek(0)
        text = self.file.read(MOST_BYTES).decode(errors="replace").replace("\r\n", "\n")
        self.file.seek(0)
        self.file.truncate()
        return text


OUT, ERR = Capture(1), Capture(2)


def answer(end: str, message: str = "", line: int | None = None) -> Answer:
    return {"end": end, "message": message[:500], "line": line, "stdout": "", "stderr": ""}


def send(said: Answer) -> None:
    print("\ncodex-answer", encode(said), file=ANSWERS, flush=True)


def stop_floods(sleep: Any = time.sleep) -> None:
    while all(os.fstat(file.fileno()).st_size <= MOST_BYTES for file in OUT.latest + ERR.latest):
        sleep(0.01)
    send(answer("stopped", "the program printed more than 16 MiB"))
    os._exit(1)


def execute(source: str, mode: str) -> BaseException | None:
    try:
        exec(compile(source, FILE, mode, dont_inherit=True), MAIN.__dict__)
    except BaseException as error:
        return None if isinstance(error, SystemExit) and not error.code else error
    finally:
        # A forked child ends with its block, as it would with its script. It must not run the next.
        if os.getpid() != PROCESS:
            os._exit(0)
    return None


def failure(error: BaseException, line: int | None) -> Answer:
    said = next((text for text in traceback.format_exception_only(type(error), error) if text[0] != " "), "")
    is_lacking = isinstance(error, (NameError, ImportError)) and not isinstance(error, UnboundLocalError)
    is_lacking = is_lacking or "no display name" in said
    return answer("lacking" if is_lacking else "wrong", said.strip(), line)


def trimmed(text: str) -> str:
    return "".join(line.rstrip() + "\n" for line in text.replace("<BLANKLINE>", "").splitlines() if line.strip())


def is_same(wanted: str, printed: str, flags: int) -> bool:
    """Addresses and the order of a set differ from run to run."""
    wanted, printed = (re.sub(r" at 0x[0-9A-Fa-f]+", " at 0x", trimmed(text)) for text in (wanted, printed))
    # Words between dots are an elision too, and a page shows a tab as spaces.
    wanted = re.sub(r"\s*(\.\.\.|…)(\s*\.*[A-Za-z ]+\.\.\.|\s*\.\.\.)*\s*", "...", wanted)
    flags |= doctest.NORMALIZE_WHITESPACE if "\t" in printed else 0
    if doctest.OutputChecker().check_output(wanted, printed, flags | doctest.ELLIPSIS):
        return True
    values = [re.sub(r"\bfrozenset\(", "(", text) for text in (wanted, printed)]
    with contextlib.suppress(ValueError, SyntaxError, TypeError, RecursionError):
        may_be_set = "{" in wanted and len(wanted) == len(printed)
        return may_be_set and ast.literal_eval(values[0]) == ast.literal_eval(values[1])
    return False


def check_example(source: str, want: str, line: int) -> Answer | None:
    directives = re.findall(r"\+(\w+)", " ".join(re.findall(r"#\s*doctest:([^\n'\"]*)$", source, re.M)))
    flags = sum({doctest.OPTIONFLAGS_BY_NAME.get(name, 0) for name in directives})
    if flags & doctest.SKIP or all(text.lstrip()[:1] in ("#", "") for text in source.splitlines()):
        return None
    Input.was_read = False
    error = execute(source + "\n", "single")
    printed, warned = OUT.take(), ERR.take()
    if Input.was_read:
        return answer("input")
    if error:
        # The wording of an exception changes from one version to the next. Syntax has been weighed already.
        is_expected = type(error).__name__ in want or isinstance(error, (SystemExit, SyntaxError))
        return None if is_expected else failure(error, line)
    if is_same(want, printed, flags) or is_same(want, warned + printed, flags):
        return None
    shown = [repr(text.strip()[:200]) if text.strip() else "nothing" for text in (printed, want)]
    said = answer("wrong", f"it prints {shown[0]} where the book has {shown[1]}", line)
    return {**said, "stdout": printed[:MOST_ANSWERED]}


def check_session(examples: list[dict[str, Any]]) -> Answer:
    """All statements run, for the blocks after it. The first that goes wrong is the answer."""
    said = [check_example(example["source"], example["want"], example["line"]) for example in examples]
    return next((each for each in said if each), answer("well"))


def docstring_examples(script: str) -> list[dict[str, Any]]:
    examples = []
    for node in ast.walk(ast.parse(script)):
        if isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant) and isinstance(node.value.value, str):
            with contextlib.suppress(ValueError):
                for each in doctest.DocTestParser().get_examples(node.value.value):
                    examples.append({"source": each.source, "want": each.want, "line": node.lineno + each.lineno})
    return sorted(examples, key=lambda example: str(example["line"]).zfill(9))


def check_script(script: str) -> Answer:
    with open(FILE, "w", encoding="utf-8") as file:
        file.write(script)
    Input.was_read = False
    error = execute(script, "exec")
    for thread in threading.enumerate():
        if not thread.daemon and thread is not threading.current_thread():
            thread.join()
    output = {"stdout": OUT.take()[:MOST_ANSWERED], "stderr": ERR.take()[:MOST_ANSWERED]}
    if Input.was_read or (error and "argv" in script and isinstance(error, (IndexError, SystemExit))):
        return answer("input")
    if isinstance(error, SystemExit) and "parse_args" in script:
        return answer("input")
    if error:
        frames = [frame for frame in traceback.extract_tb(error.__traceback__) if frame.filename == FILE]
        own = [frame.lineno for frame in frames if frame.name == "<module>"]
        inner = [frame.lineno for frame in frames if f"def {frame.name}" in script]
        return failure(error, next(reversed(own + inner), None))
    return {**check_session(docstring_examples(script)), **output}


def disarm(depth: int) -> None:
    """Undoes what a block may have set that would strike in a later one."""
    sys.setrecursionlimit(max(depth, sys.getrecursionlimit()))
    sys.settrace(None)
    sys.setprofile(None)
    if sys.platform != "win32":
        signal.setitimer(signal.ITIMER_REAL, 0)


def main() -> None:
    with open("codex_plan.json", encoding="utf-8") as file:
        plan = json.load(file)
    threading.Thread(target=stop_floods, daemon=True).start()
    MAIN.__dict__.update(__file__=FILE, __builtins__=builtins)
    sys.modules["codex_run"], sys.modules["__main__"] = sys.modules["__main__"], MAIN
    sys.path.insert(0, os.path.abspath(FOLDER))
    folder, depth = os.getcwd(), sys.getrecursionlimit()
    for block in plan["blocks"]:
        os.chdir(folder)
        sys.argv, sys.stdin, sys.stdout, sys.stderr = [FILE], Input(), OUT.start(), ERR.start()
        faulthandler.dump_traceback_later(plan["seconds"], exit=True, file=ERRORS)
        said = check_script(block["script"]) if "script" in block else check_session(block["examples"])
        disarm(depth)
        send(said)
    os._exit(0)


main()
