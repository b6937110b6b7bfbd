// Past a limit, the program exits with 3 and names it.
#include "job.hpp"

namespace x3drender::test {
namespace {

std::string nested_groups(size_t levels) {
  return repeated("Group { children ", levels - 2) + "Shape { geometry Box {} }" + repeated("}", levels - 2);
}

}  // namespace

TEST_CASE("bytes are limited, before and after gzip and over all Inlines") {
  const Job job;
  job.write("huge", "");
  std::filesystem::resize_file(job / "huge", (uint64_t{1} << 30) + 1);  // a hole, which takes no room
  job.check_refused(x3d_file("<Inline url='huge'/>"), "file-bytes limit of 1073741824");
  const std::string padded = x3d_file(std::string(60'000, ' '));
  const std::vector<std::string> small{"--limit", "file-bytes=100000"};
  job.check_refused(padded + std::string(60'000, ' '), "file-bytes limit", small);
  job.check_refused(gzipped(padded + std::string(60'000, ' ')), "file-bytes limit", small);
  job.check_refused(gzipped(padded) + gzipped(std::string(60'000, ' ')), "file-bytes limit", small);
  job.write("part", gzipped(padded));
  job.check_refused(x3d_file("<Inline url='part'/>") + std::string(60'000, ' '), "file-bytes limit", small);
  const Outcome piped = run({"-", "-o", job / "out.png", "--limit", "file-bytes=1000"}, {.input = padded});
  CHECK(piped.status == 3);
  CHECK_THAT(piped.err, contains("file-bytes limit"));
}

TEST_CASE("VRML 1.0 is refused from its counts when USE multiplies it, and nests to the limit") {
  const Job job;
  const std::string header = "#VRML V1.0 ascii\n";
  job.check_refused(header + "DEF G0 Cube{}" + repeated("DEF G^ Group{USE G@ USE G@}", 40), "nodes limit");
  job.check_refused(header + "Switch{DEF G0 Cube{}" + repeated("DEF G^ Separator{USE G@}", 600) + "}", "nesting limit");
  job.check_refused(header + repeated("PointLight{} Cube{}", 600), "nesting limit");
  for (int i = 0; i < 12; ++i)
    job.write("f" + std::to_string(i),
              header + repeated("Material{shininess .@} WWWInline{name f" + std::to_string(i + 1) + "}", 8));
  job.check_refused(header + "WWWInline{name f0}", "nodes limit");
  job.check_drawn(header + repeated("Separator{", 490) + "Cube{}" + repeated("}", 490));
  job.check_drawn(header + repeated("Translation{translation 1 0 0} Cube{}", 600));
}

TEST_CASE("XML nests to 98 elements") {
  const auto nested = [](size_t levels) {
    return x3d_file(repeated("<Group>", levels - 3) + "<Shape><Box/></Shape>" + repeated("</Group>", levels - 3));
  };
  const Job job;
  CHECK(job.check_drawn(nested(98)).empty());
  job.check_refused(nested(99), "XML nesting limit of 98");
}

TEST_CASE("nodes nest to the limit, however they get there") {
  const Job job;
  CHECK(job.check_drawn(classic_file(nested_groups(500))).empty());
  job.check_refused(classic_file(nested_groups(501)), "nesting limit of 500");
  job.check_refused(classic_file(repeated("PROTO P [] {", 100'000)), "nesting limit");
  job.check_refused("{\"X3D\":" + repeated("{\"-children\":[", 100'000), "nesting limit");
  job.check_refused(classic_file("DEF G0 Group {}" + repeated("DEF G^ Group { children USE G@ }", 600)),
                    "nesting limit");
  job.write("deep", classic_file(nested_groups(500)));
  job.check_refused(classic_file(repeated("Group { children ", 499) + "Inline { url \"deep\" }" + repeated("}", 499)),
                    "nesting limit");
}

TEST_CASE("Inlines and prototypes have their depths") {
  const Job job;
  for (int i = 0; i < 40; ++i) job.write(std::to_string(i), x3d_file("<Inline url='" + std::to_string(i + 1) + "'/>"));
  job.check_refused(x3d_file("<Inline url='0'/>"), "inline-depth limit of 32");
  const std::string chain =
      classic_file("PROTO P0 [] { Shape { geometry Box {} } }" + repeated("PROTO P^ [] { P@ {} }", 70) + "P70 {}");
  job.check_refused(chain, "proto-depth limit of 64; if that is intended, raise it with --limit proto-depth=N");
  CHECK(job.check_drawn(chain, {"--limit", "proto-depth=71"}).empty());
}

TEST_CASE("a scene that multiplies itself is refused before it is expanded") {
  const Job job;
  job.check_refused(classic_file("DEF G0 Shape {}" + repeated("DEF G^ Group { children [ USE G@ USE G@ ] }", 100)),
                    "nodes limit");
  job.check_refused(classic_file("PROTO P0 [] { Shape {} }" + repeated("PROTO P^ [] { P@ {} P@ {} }", 60) + "P60 {}"),
                    "nodes limit");
  job.check_refused(classic_file("PROTO Twice [ field MFNode in [] ] { Group { children IS in children IS in } }" +
                                 repeated("Twice { in ", 40) + "Shape {}" + repeated("}", 40)),
                    "nodes limit");
  for (int i = 0; i < 30; ++i)
    job.write(std::to_string(i), x3d_file(repeated("<Inline url='" + std::to_string(i + 1) + "'/>", 9)));
  job.check_refused(x3d_file("<Inline url='0'/>"), "nodes limit");
  job.check_refused(
      "<!DOCTYPE X3D [<!ENTITY e0 'ha'>" + repeated("<!ENTITY e^ '&e@;&e@;&e@;&e@;'>", 30) + "]>" + x3d_file("&e30;"),
      "XML entities expand past the limit");
}

TEST_CASE("what prototypes repeat is counted each time") {
  const auto thousand = [](const std::string& body) {
    return classic_file("PROTO P [] {" + body + "}" + repeated("P {}", 1000));
  };
  const Job job;
  job.check_refused(thousand("ScalarInterpolator { key [" + repeated("0 ", 300'000) + "] }"),
                    "values limit of 200000000");
  job.check_refused(thousand("Group {" + repeated(" visible TRUE", 200) + "}"), "fields limit",
                    {"--limit", "fields=100000"});
  job.check_refused(thousand("DEF " + std::string(100'000, 'n') + " Group {}"), "fields limit",
                    {"--limit", "fields=100000"});
  job.check_refused(thousand("Inline { url [\"a\" \"b\"] }"), "urls limit", {"--limit", "urls=1500"});
}

TEST_CASE("attributes on an element are limited") {
  Job().check_refused(x3d_file("\n<Group" + repeated(" a@=''", 50'000) + "/>"),
                      "scene:2: error: 1001 attributes on one XML element");
}

TEST_CASE("triangles are limited, given or generated") {
  const Job job;
  job.check_refused(classic_file("DEF G0 Shape { geometry TriangleSet { coord Coordinate { point [" +
                                 repeated("0 0 @, 1 0 @, 0 1 @,", 10'000) + "] } } }" +
                                 repeated("DEF G^ Group { children [ USE G@ USE G@ ] }", 13)),
                    "triangles limit");
  job.check_refused(classic_file("Shape { geometry Extrusion { spine [" + repeated("0 @ 0,", 20'000) +
                                 "] crossSection [" + repeated("@ 1,", 20'000) + "] } }"),
                    "generated-triangles limit");
}

TEST_CASE("textures are limited before they are decoded") {
  using namespace std::string_literals;
  const Job job;
  const std::string textured = x3d_file("<Shape><Appearance><ImageTexture url='t.gif'/></Appearance><Box/></Shape>");
  job.write("t.gif", "GIF89a\xFF\xFF\xFF\xFF\0\0\0,\0\0\0\0\xFF\xFF\xFF\xFF\0\x02\x02\x44\x01\0;"s);
  job.check_refused(textured, "texture-side limit");
  job.check_refused(
      x3d_file(repeated("<Shape><Appearance><PixelTexture image='2 2 1 @ 2 3 4'/></Appearance><Box/></Shape>", 3)),
      "texture-pixels limit", {"--limit", "texture-pixels=10"});
}

TEST_CASE("pictures and animations are limited") {
  const Job job;
  const std::string box = x3d_file("<Shape><Box/></Shape>");
  job.check_refused(box, "picture-side limit", {"-w", "40000", "-h", "1"});
  job.check_refused(box, "picture-pixels limit", {"-w", "30000", "-h", "30000"});
  const Outcome frames = run({job.write("box", box), "--frames", "100001", "-o", job / "%d.png"});
  CHECK(frames.status == 3);
  CHECK_THAT(frames.err, contains("frames limit"));
}

TEST_CASE("the manual's table has every limit, with its default and its ceiling") {
  const std::string page = read_file(source_path("docs/limits.md"));
  for (const LimitDescription& limit : limit_descriptions()) {
    CHECK_THAT(page, contains("| `" + std::string(limit.name) + "` | " + std::string(limit.counts) + " | " +
                              std::to_string(Limits().*limit.member) + " | " + std::to_string(limit.ceiling) + " |"));
    CHECK(Limits().*limit.member <= limit.ceiling);
  }
}

}  // namespace x3drender::test
