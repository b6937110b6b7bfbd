"""Gets one picture out of an unchanged fork of the course's Python skeleton.

    python3 course_adapter.py ENTRY_POINT SCENE OUTPUT WIDTH HEIGHT [SECONDS]

Since 2021 the skeleton renders only into a window, and its quiet mode saves a picture without drawing it. So the
fork runs as if it had a window, and the window is ours. SECONDS holds the clock still, for an animated scene.

If X3DRENDER_ROUTINES names a file, it gets a line for each routine that is plainly a stub, or plainly written.
"""
import ast
import inspect
import itertools
import os
import random
import re
import runpy
import struct
import sys
import time
import types
import zlib
from typing import Any, Callable, Dict, List, Optional, Set

COLOUR_TYPES = {1: 0, 2: 4, 3: 2, 4: 6}  # PNG's codes, by number of channels
# The skeleton applies its routes after it draws. A clock's value reaches the interpolator in one frame, the Transform
# in the next, and the picture in the third.
FRAMES_UNTIL_ROUTED = 3
FEWEST_WRITTEN_STATEMENTS = 4


def save_png(picture: Any, path: str) -> None:
    """Takes a NumPy array, or lists of rows, and needs no library that the fork might lack."""
    rows = picture.tolist() if hasattr(picture, "tolist") else picture
    pixels = [[pixel if hasattr(pixel, "__len__") else [pixel] for pixel in row] for row in rows]
    values = [[value for pixel in row for value in pixel] for row in pixels]
    # The skeleton's window shows an array of fractions as it shows one of bytes.
    fractions = all(isinstance(value, float) and not value > 1 for row in values for value in row)
    scale = 255 if fractions else 1
    lines = b"".join(b"\0" + bytes(round(min(255, max(0, value * scale))) for value in row) for row in values)
    header = struct.pack(">IIBBBBB", len(pixels[0]), len(pixels), 8, COLOUR_TYPES[len(pixels[0][0])], 0, 0, 0)
    with open(path, "wb") as file:
        file.write(b"\x89PNG\r\n\x1a\n")
        for kind, data in ((b"IHDR", header), (b"IDAT", zlib.compress(lines, 1)), (b"IEND", b"")):
            file.write(struct.pack(">I", len(data)) + kind + data + struct.pack(">I", zlib.crc32(kind + data)))


class HeldClock:
    """Takes the place of Python's clocks. It still creeps, so that a fork can divide by the time a frame took."""

    def __init__(self, fork_folder: str) -> None:
        self.seconds = 0.0
        self.fork_folder = fork_folder
        self.ticks = itertools.count(1)
        setattr(time, "time", self.now)
        for name in ("monotonic", "perf_counter", "time_ns", "monotonic_ns", "perf_counter_ns"):
            if hasattr(time, name):
                setattr(time, name, self.for_the_fork(getattr(time, name), name.endswith("_ns")))

    def now(self) -> float:
        return self.seconds + next(self.ticks) * 1e-7

    def for_the_fork(self, real: Callable[[], float], nanoseconds: bool) -> Callable[[], float]:
        """Python's own libraries wait by these clocks, and would wait for ever."""
        def read() -> float:
            if not sys._getframe(1).f_code.co_filename.startswith(self.fork_folder + os.sep):
                return real()
            return round(self.now() * 1e9) if nanoseconds else self.now()
        return read


def make_interface(output: str, clock: Optional[HeldClock], seconds: float) -> types.ModuleType:
    class Interface:
        pontos: List[Any] = []
        linhas: List[Any] = []
        circulos: List[Any] = []
        poligonos: List[Any] = []

        def __init__(self, *arguments: Any, **named: Any) -> None:
            pass

        def set_saver(self, saver: Any) -> None:
            pass

        def preview(self, *arguments: Any, **named: Any) -> None:
            """Newer forks pass a function that renders; older ones pass the picture."""
            given = [*arguments, *named.values()]
            render = next((argument for argument in given if callable(argument)), None)
            picture = render() if render else given[0]
            if render and clock:
                # The frame at time 0 came first, for forks that measure time from their first frame.
                clock.seconds = seconds
                for _ in range(FRAMES_UNTIL_ROUTED if seconds else FRAMES_UNTIL_ROUTED - 1):
                    picture = render()
            if picture is None:
                sys.exit("render() returned no picture; it must return the frame buffer")
            save_png(picture, output)

    module = types.ModuleType("interface")
    setattr(module, "Interface", Interface)
    return module


def mode_flags(entry_point: str, output: str) -> List[str]:
    """The flags that make this generation of the skeleton draw one frame."""
    with open(entry_point, encoding="utf-8", errors="replace") as file:
        source = file.read()
    pauses = re.search(r"""["'](-p|--pause)["']""", source) is not None
    has_quiet_mode = re.search(r"""["'](-q|--quiet)["']""", source) is not None
    in_subfolder = os.path.basename(os.path.dirname(entry_point)) == "renderizador"
    if "set_saver" not in source and has_quiet_mode and not (in_subfolder and pauses):
        return ["-q", "-o", output]  # from 2020, when the quiet mode rendered
    return ["-p"] if pauses or (in_subfolder and not has_quiet_mode) else []


def names_in(node: ast.AST) -> Set[str]:
    return {inner.id for inner in ast.walk(node) if isinstance(inner, ast.Name)}


def called_name(node: ast.AST) -> str:
    return str(getattr(node.func, "attr", getattr(node.func, "id", ""))) if isinstance(node, ast.Call) else ""


def working_statements(body: List[ast.stmt], given: Set[str], in_loop: bool = False) -> int:
    """Counts those that do more than a stub's: print what is `given`, draw a fixed pixel, and return a fixed value."""
    count = 0
    for statement in body:
        calls = {called_name(node) for node in ast.walk(statement)} - {""}
        uses_given = bool(names_in(statement) & given)
        if isinstance(statement, (ast.If, ast.For)):
            repeats = in_loop or isinstance(statement, ast.For)
            count += working_statements(statement.body + statement.orelse, given, repeats)
        elif isinstance(statement, ast.Expr):
            called = called_name(statement.value)
            fixed_pixel = called in ("draw_pixel", "draw_pixels", "set_pixel") and not (uses_given or in_loop)
            count += bool(calls) and called != "print" and not fixed_pixel
        elif isinstance(statement, ast.Assign) and all(isinstance(target, ast.Name) for target in statement.targets):
            if uses_given:
                given.update(*(names_in(target) for target in statement.targets))
            count += bool(calls - {"load_texture"})
        elif isinstance(statement, ast.Return):
            count += uses_given or bool(calls)
        elif not isinstance(statement, ast.Pass):
            count += sum(isinstance(node, ast.stmt) for node in ast.walk(statement))
    return count


def parse_function(source: str) -> ast.stmt:
    """A method is indented, and may hold a comment or a string that is not."""
    first = ast.parse("if True:\n" + source if source[:1].isspace() else source).body[0]
    return first.body[0] if isinstance(first, ast.If) else first


def describe_routines() -> str:
    """The skeleton keeps its routines in a table, by the names of their nodes."""
    parser = getattr(sys.modules.get("x3d"), "X3D", None)
    tables = [getattr(parser, name, None) for name in ("renderer", "render")]
    routines: Dict[str, Any] = next((table for table in tables if isinstance(table, dict)), {})
    if not routines:
        library = getattr(sys.modules.get("gl"), "GL", object)
        routines = {name[0].upper() + name[1:]: getattr(library, name) for name in vars(library)}
    lines = []
    for node, routine in routines.items():
        try:
            function = parse_function(inspect.getsource(routine))
        except (OSError, TypeError, SyntaxError, ValueError):
            continue
        if isinstance(function, ast.FunctionDef):
            arguments = {inner.arg for inner in ast.walk(function.args) if isinstance(inner, ast.arg)}
            count = working_statements(function.body, arguments)
            if count == 0 or count >= FEWEST_WRITTEN_STATEMENTS:
                lines.append("{} {}\n".format("written" if count else "stub", re.sub("_in$", "", node)))
    return "".join(lines)


def main() -> None:
    if len(sys.argv) not in (6, 7):
        sys.exit(__doc__)
    entry_point, scene, output = (os.path.abspath(path) for path in sys.argv[1:4])
    width, height = sys.argv[4:6]
    clock = HeldClock(os.path.dirname(entry_point)) if len(sys.argv) == 7 else None
    sys.modules["interface"] = make_interface(output, clock, float(sys.argv[6]) if clock else 0)
    sys.path.insert(0, os.path.dirname(entry_point))
    sys.argv = [entry_point, "-i", scene, "-w", width, "-h", height, *mode_flags(entry_point, output)]
    random.seed(0)
    try:
        runpy.run_path(entry_point, run_name="__main__")
    finally:
        if "X3DRENDER_ROUTINES" in os.environ:
            with open(os.environ["X3DRENDER_ROUTINES"], "w", encoding="utf-8") as file:
                file.write(describe_routines())


if __name__ == "__main__":
    main()
