#include "coursework/grade/classroom.hpp"
#include "support/catch.hpp"

namespace x3drender::test {
namespace {

/// Like the skeleton's, its window module cannot be imported without a display.
constexpr std::string_view kWindowModule = "raise RuntimeError('there is no display')\n";

/// Draws the classroom's wedge.
constexpr std::string_view kRoutines = R"(
def draw(picture):
    for y, row in enumerate(picture):
        for x in range(len(row)):
            u, v = (x + 0.5 - 15) / 2.4142 - 1, (10 - y - 0.5) / 2.4142
            if v > -3 and v < -3 + 3.25 * (u + 5) and v < -3 + 6.5 / 7 * (4 - u):
                row[x] = [255, 255, 255]
)";

constexpr std::string_view kSkeletonStart = R"(
import argparse, os, sys
import gl, interface
parser = argparse.ArgumentParser(add_help=False)
for flag in ("-i", "-o"):
    parser.add_argument(flag)
for flag in ("-w", "-h"):
    parser.add_argument(flag, type=int)
parser.add_argument("-q", "--quiet", action="store_true")
)";

/// Since 2021: quiet saves without drawing and under another name, and the window draws without saving.
constexpr std::string_view kNewerSkeleton = R"(
parser.add_argument("-p", "--pause", action="store_true")
def render():
    gl.draw(picture)
    return picture
def save():
    name, extension = args.o.split(".")
    open(name + "000." + extension, "w").write("black")
if __name__ == "__main__":
    args = parser.parse_args()
    assert os.path.isabs(args.i) and "<X3D" in open(args.i).read()
    picture = [[[0, 0, 0]] * args.w for _ in range(args.h)]
    try:
        import numpy
        picture = numpy.array(picture, dtype=numpy.uint8)
    except ImportError:
        pass
    if args.quiet:
        save()
    else:
        assert args.pause
        window = interface.Interface(args.w, args.h, args.i)
        for shapes in (window.pontos, window.linhas, window.circulos, window.poligonos):
            shapes.append({})
        window.set_saver(save)
        window.preview(args.pause, render)
)";

/// In 2020 quiet drew, and saved under the name given.
constexpr std::string_view kOlderSkeleton = R"(
args = parser.parse_args()
assert args.quiet
picture = [[[0, 0, 0]] * args.w for _ in range(args.h)]
gl.draw(picture)
open(args.o, "wb").write(b"P6 %d %d 255\n" % (args.w, args.h) + bytes(v for row in picture for p in row for v in p))
)";

void hand_in_fork(const Classroom& room, const std::string& folder, std::string_view skeleton,
                  std::string_view routines) {
  room.folder.write("class/" + folder + "/renderizador.py", std::string(kSkeletonStart) + std::string(skeleton));
  room.folder.write("class/" + folder + "/interface.py", kWindowModule);
  room.folder.write("class/" + folder + "/gl.py", routines);
}

}  // namespace

TEST_CASE("unchanged forks of the skeleton are recognised and run", "[threads]") {
  const Classroom room;
  hand_in_fork(room, "new.er/renderizador", kNewerSkeleton, kRoutines);
  hand_in_fork(room, "zipped/Renderizador-main/renderizador", kNewerSkeleton, kRoutines);
  hand_in_fork(room, "older", kOlderSkeleton, kRoutines);
  hand_in_fork(room, "untouched/renderizador", kNewerSkeleton, "def draw(picture): print('Polypoint2D')");
  hand_in_fork(room, "raises/renderizador", kNewerSkeleton, "def draw(picture): return [][0]");
  hand_in_fork(room, "imports/renderizador", kNewerSkeleton, "import no_such_module");
  REQUIRE(room.grade().status == 0);
  for (const char* student : {"new.er", "zipped", "older"}) {
    INFO(student << room.mark(student).log);
    CHECK(room.verdict(student) == "pass");
  }
  CHECK(room.mark("untouched").mistakes.at(0).name == "blank");
  CHECK(room.mark("untouched").log == "Polypoint2D");
  CHECK(room.verdict("raises") == "crash");
  CHECK_THAT(room.mark("raises").message, contains("IndexError"));
  CHECK_THAT(room.mark("raises").log, contains("<submission>/renderizador/gl.py"));
  CHECK(room.verdict("imports") == "import-error");
  CHECK_FALSE(std::filesystem::exists(room.folder / "class/older/__pycache__"));

  const Outcome without_python = room.grade({"--python", "python0.1"});
  CHECK(without_python.status == 2);
  CHECK_THAT(without_python.err, contains("there is no 'python0.1'"));
  const Outcome not_python = room.grade({"--python", "false"});
  CHECK(not_python.status == 3);
  CHECK_THAT(not_python.err, contains("does not run as Python 3"));
}

TEST_CASE("a fork's clock shows the assignment's time when the scene is animated") {
  const Classroom room;
  room.folder.write("assignment.json",
                    R"({"version": 1, "width": 30, "height": 20, "time": 2.5, "scenes": [{"scene": "moving.x3d"}]})");
  room.folder.write(
      "moving.x3d",
      x3d_file("<Viewpoint/><TimeSensor DEF='T' loop='true'/><Transform DEF='X'><Shape><Box/></Shape></Transform>"
               "<PositionInterpolator DEF='P' key='0 1' keyValue='0 0 0 1 0 0'/>"
               "<ROUTE fromNode='T' fromField='fraction_changed' toNode='P' toField='set_fraction'/>"
               "<ROUTE fromNode='P' fromField='value_changed' toNode='X' toField='translation'/>"));
  hand_in_fork(room, "al/renderizador", kNewerSkeleton, "import time\ndef draw(picture): print(round(time.time(), 2))");
  REQUIRE(room.grade().status == 0);
  CHECK(room.mark("al").log == "0.0\n2.5\n2.5\n2.5");
}

}  // namespace x3drender::test
