#include "cli/workspace.hpp"

namespace x3drender::test {

TEST_CASE("help and version go to standard output, and each command's help has an example") {
  const Workspace here;
  CHECK_THAT(here.out("x3drender --version"), contains("x3drender 1."));
  for (const char* words : {"--help", "-h", "box.x3d -h", "-h -w 5", "help"}) {
    CHECK_THAT(here.out(std::string("x3drender ") + words), contains("--projection"));
  }
  for (const std::string command : {"render", "matrices", "trace", "check", "info"}) {
    CHECK_THAT(here.out("x3drender " + command + " -h"), contains("Examples:\n  x3drender "));
  }
  here.fails("x3drender", 2, "Commands");
  CHECK(here.names().size() == 1);
}

TEST_CASE("wrong usage exits 2 and says what to do") {
  const Workspace here;
  for (const auto& [words, message] :
       std::vector<std::pair<std::string, std::string>>{{"matrics box.x3d", "did you mean 'matrices'?"},
                                                        {"box.x3d --widht 5", "did you mean '--width'?"},
                                                        {"--projecton=cabinet box.x3d", "did you mean '--projection'?"},
                                                        {"box.x3d --projection isometrc", "did you mean 'isometric'?"},
                                                        {"box.x3d --viewpoint Frnt", "did you mean 'Front'?"},
                                                        {"box.x3d --move orbt:1,0", "did you mean 'orbit'?"},
                                                        {"box.x3d --move turn:1,0", "AXIS,DX,DY"},
                                                        {"box.x3d --limit frame=3", "did you mean 'frames'?"},
                                                        {"box.x3d -o a.pgn", "cannot tell the format"},
                                                        {"box.x3d -w 0", "--width: '0' is not a whole number from 1"},
                                                        {"box.x3d -h -5", "--height"},
                                                        {"box.x3d -w", "--width"},
                                                        {"box.x3d -o --stats", "needs a value"},
                                                        {"box.x3d --ssaa 9", "from 1 to 8"},
                                                        {"box.x3d --msaa 1", "--msaa: '1' is not 2, 4 or 8"},
                                                        {"box.x3d --msaa 16", "is not 2, 4 or 8"},
                                                        {"box.x3d --msaa 4 --ssaa 1", "give only one"},
                                                        {"box.x3d --ssaa 2 --msaa 4", "give only one"},
                                                        {"batch box.x3d -o a --ssaa 2 --msaa 4", "give only one"},
                                                        {"box.x3d --eye 1,2", "X,Y,Z"},
                                                        {"box.x3d --time nan", "not a finite number"},
                                                        {"box.x3d --fps 0", "above 0"},
                                                        {"box.x3d --background 255,0,0", "from 0 to 1"},
                                                        {"box.x3d --simd z80", "--simd"},
                                                        {"box.x3d --eye 1,1,1 --target 1,1,1", "eye is on the target"},
                                                        {"box.x3d --eye 0,5,0", "up vector lies along the view"},
                                                        {"box.x3d --near 5 --far 2", "near (5) must be below far (2)"},
                                                        {"box.x3d --fov 180", "field of view"},
                                                        {"box.x3d --frames 3 -o a.png", "a-%04d.png"},
                                                        {"box.x3d --frames 3 --turntable 4", "leave out --frames"},
                                                        {"box.x3d --frames 4 --shard 1/2 -o a.gif", "shards"},
                                                        {"box.x3d -o a.png --depth ./a.png", "--depth"},
                                                        {"box.x3d box.x3d", "one argument too many"},
                                                        {"-w 5", "no scene"}}) {
    here.fails("x3drender " + words, 2, message);
  }
  CHECK(here.names().size() == 1);
}

TEST_CASE("refused input and limits exit 3") {
  const Workspace here;
  here.fails("x3drender missing.x3d", 3, "missing.x3d: error:");
  here.fails("x3drender box.x3d -w 40000", 3, "picture-side");
  here.fails("x3drender box.x3d -w 30000 -h 30000", 3, "picture-pixels");
  here.fails("x3drender box.x3d --turntable 99999999999 -o a.gif", 3, "frames limit");
  here.fails("x3drender box.x3d --limit triangles=11", 3, "triangles limit");
  here.fails("mkdir sub; x3drender box.x3d --root sub", 3, "outside");
  CHECK(here.names() == std::set<std::string>{"box.x3d", "sub"});
}

TEST_CASE("every option in a command's help is in the manual") {
  const std::string manual = read_file(source_path("docs/command-line.md")) + read_file(source_path("docs/cameras.md"));
  const std::string help = Workspace().out("for c in render matrices trace check info; do x3drender $c --help; done");
  int options = 0;
  for (size_t at = help.find("--"); at != std::string::npos; at = help.find("--", at + 2), ++options) {
    const std::string option = help.substr(at, help.find_first_not_of("-abcdefghijklmnopqrstuvwxyz", at) - at);
    INFO(option);
    CHECK(manual.find(option) != std::string::npos);
  }
  CHECK(options > 100);
}

}  // namespace x3drender::test
