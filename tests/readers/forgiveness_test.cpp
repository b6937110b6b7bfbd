// Files that are not quite right. Each is held against its plain equal.
#include "support/catch.hpp"
#include "support/reading.hpp"

namespace x3drender::test {
namespace {

Reading read_vrml(const std::string& nodes) { return read_text("#VRML V2.0 utf8\n" + nodes); }

}  // namespace

TEST_CASE("a habit of a file's writer costs one warning, however often it shows") {
  struct Case {
    std::string written, meant, warning;
  };
  const Case cases[] = {
      {"Transform{scale 1 2 .5children[LOD{range 8level[]}]translation 0 0 1e1center 1 1 1}",
       "Transform{scale 1 2 .5 children[LOD{range 8}]translation 0 0 10 center 1 1 1}", ""},
      {"Transform{translation 1-2+3 scale .5.25 1e-1} LOD{range[1-2 3.5.5]}",
       "Transform{translation 1 -2 3 scale .5 .25 .1} LOD{range[1 -2 3.5 .5]}",
       "'1-2+3' is read as numbers that touch"},
      {"Transform{scale 1f 2f 3f children Group{}}", "Transform{children Group{}}", "'1f' is not a number"},
      {"DEF Group{children DEF Shape{}}", "Group{children Shape{}}", "DEF has no name"},
      {"Group{children[DEF Fog{} USE ]} USE\nLOD{}", "Group{children[Fog{} Fog{}]} Fog{} LOD{}", "DEF has no name"},
      {"Transform{translation-1 0 0 scale.2.2.2 visible FALSEcenter 1 1 1}",
       "Transform{translation -1 0 0 scale .2 .2 .2 visible FALSE center 1 1 1}", "a field and its number"},
      {"Anchor{description \"\"parameter \"\"}", "Anchor{description \"\" parameter [\"\"]}", ""},
      {"DEF my part Group{} DEF my part 2 LOD{} USE my part 2 USE my part", "Group{} LOD{} LOD{} Group{}",
       "'my part' is read as one DEF name"},
      {"DEF Mat#25 Group{} DEF \"a b\" LOD{} DEF c[1] Switch{} USE c[1] USE Mat#25 USE \"a b\"",
       "Group{} LOD{} Switch{} Switch{} Group{} LOD{}", "'Mat#25'"},
      {"DEF a#comment {\nGroup{} USE a#more", "Group{} Group{}", ""},
      {"Group{children[Shape{}]]}]} LOD{level[Group{}}]}}", "Group{children Shape{}} LOD{level Group{}}",
       "scene:2: warning: this ']' closes nothing"},
      {"#/* a line\nGroup{}\n#*/#", "Group{}", ""},
      {"Anchor{description \"\"25 mm\"\" parameter[\"\"a\"\" \"\"]}",
       "Anchor{description \"25 mm\" parameter[\"a\" \"\"]}", "has its quotes doubled"},
      {"Anchor{description\"\"parameter\"\"}", "Anchor{description \"\" parameter [\"\"]}", ""},
      {"Fog{color red} Fog{color blue}", "Fog{color 1 0 0} Fog{color 0 0 1}", "'red' is read as a CSS colour"},
  };
  for (const Case& c : cases) {
    CAPTURE(c.written);
    const Reading reading = read_vrml(c.written);
    CHECK(outline(reading) == outline(read_vrml(c.meant)));
    CHECK(reading.warning_count() == (c.warning.empty() ? 0 : 1));
    CHECK_THAT(reading.warnings, contains(c.warning));
  }
  CHECK(read_classic("#/* a block\nGroup{}\n*/#").graph->root().children().empty());
  CHECK_THAT(read_text("# vrml V2.0 utf8\nFog{}").warnings, contains("the header is misspelt"));
}

TEST_CASE("an attribute may hold its own kind of quote") {
  const Reading reading = read_xml(R"(<Anchor description="a "big" one" parameter=""x y" "z""visible="false"/>)");
  CHECK(outline(reading) == R"(Anchor{parameter <x y> <z> description <a "big" one> visible 0})");
  CHECK(reading.warning_count() == 1);
}

TEST_CASE("a DOCTYPE's attribute defaults fill in what an element leaves out") {
  const Reading reading = read_text(
      "<!DOCTYPE X3D [<!ENTITY big '2 4 6'><!ATTLIST Box size CDATA '&big;' id ID #IMPLIED\n"
      "solid (true|false) #FIXED \"false\"><!ATTLIST Box size CDATA '9 9 9'>]>" +
      x3d_file("<Shape><Box/></Shape><Shape><Box size='1 1 1'/></Shape>"));
  CHECK(outline(reading) == "Shape{geometry Box{size 2 4 6 solid 0}} Shape{geometry Box{size 1 1 1 solid 0}}");
  CHECK(reading.warnings.empty());
}

TEST_CASE("a name means the prototype whose declaration ended last before it") {
  const Reading reading = read_vrml(
      "PROTO A[]{Group{}} PROTO B[]{A{}} PROTO C[]{Switch{}} PROTO A[]{LOD{level A{}}} PROTO Switch[]{Fog{}}"
      "PROTO D[]{E{}} PROTO E[]{Billboard{}} A{} B{} C{} Switch{} D{}");
  CHECK(outline(reading) == "LOD{children Group{}} Group{} Switch{} Fog{} Billboard{}");
  CHECK(reading.warnings.empty());
}

TEST_CASE("an EXTERNPROTO is used if its file loads, unless the file's version has that node") {
  const TempDir folder;
  folder.write("parts.wrl", "#VRML V2.0 utf8\nPROTO Mine[]{Billboard{}}");
  const auto read = [&](const std::string& header, const std::string& name, const std::string& url) {
    return read_text(header + " utf8\nEXTERNPROTO " + name + "[] \"" + url + "\" " + name + "{}", folder / "scene");
  };
  CHECK(outline(read("#VRML V2.0", "ClipPlane", "parts.wrl")) == "Billboard{}");
  CHECK(outline(read("#X3D V3.1", "ClipPlane", "parts.wrl")) == "Billboard{}");
  CHECK(outline(read("#X3D V3.2", "ClipPlane", "parts.wrl")) == "ClipPlane{}");
  CHECK(outline(read("#VRML V2.0", "Group", "parts.wrl")) == "Group{}");
  CHECK(outline(read("#X3D V4.0", "Plane", "parts.wrl")) == "Billboard{}");
  const Reading missing = read("#VRML V2.0", "ClipPlane", "gone.wrl");
  CHECK(outline(missing) == "ClipPlane{}");
  CHECK(missing.warnings.empty());
  CHECK(outline(read("#VRML V2.0", "MatrixTransform", "urn:maker:MatrixTransform")) == "MatrixTransform{}");
  CHECK_THAT(read("#VRML V2.0", "Plane", "gone.wrl").warnings, contains("the prototype 'Plane' is left out"));
}

TEST_CASE("a prototype's defaults can DEF and USE, whatever the instance replaces") {
  const Reading reading = read_vrml(
      "DEF Outer Fog{} PROTO P[field SFNode a DEF G Billboard{} field SFNode b USE G field SFNode c USE Outer]"
      "{Group{children[Group{children IS b} Group{children IS a} Group{children IS c} USE G]}} P{a LOD{}}");
  CHECK(outline(reading[1]) ==
        "Group{children Group{children Billboard{}} Group{children LOD{}} Group{children Fog{}} Billboard{}}");
  CHECK(reading.warnings.empty());
}

TEST_CASE("shapes that a prototype drops are drawn only if the scene has no others") {
  const std::string robot =
      "PROTO R[field MFNode body[] field MFNode parts[] field MFNode kept[]]{Script{field MFNode k IS kept}}"
      "R{body LOD{level DEF S Shape{}} parts USE S kept Shape{}}";
  const Reading reading = read_vrml(robot);
  CHECK(outline(reading) == "Script{} LOD{children Shape{}}");
  CHECK_THAT(reading.warnings, contains("no IS for 'body'"));
  CHECK(outline(read_vrml(robot + "Switch{choice Shape{}}")) == "Script{} Switch{children Shape{}}");
}

TEST_CASE("an empty scene knows why") {
  CHECK_THAT(read_vrml("PROTO A[]{Shape{}}").graph->reason_if_empty(), contains("'A {}'"));
  CHECK_THAT(read_vrml("Switch{choice Shape{}}").graph->reason_if_empty(), contains("hidden"));
  CHECK(read_vrml("PROTO A[]{Group{}} A{}").graph->reason_if_empty().empty());
}

}  // namespace x3drender::test
