#include "support/catch.hpp"
#include "support/reading.hpp"

namespace x3drender::test {

TEST_CASE("numbers are read in every spelling") {
  const Reading reading = read_classic(
      "Shape{geometry IndexedFaceSet{coordIndex[0xA,+2,-1 3.0 1e2 2147483647 -0x1]"
      "coord Coordinate{point[.5 1. +2 1.0E+00 -1e-2 1e999 nan -nan(ind) -1.#IND00 1.#INF NaN 0.1]}}}");
  CHECK(reading.warnings.empty());
  const scene::Node& faces = *reading[0].child("geometry");
  CHECK(to_vector(faces.integers("coordIndex")) == std::vector{10, 2, -1, 3, 100, 2147483647, -1});
  const auto point = faces.child("coord")->numbers("point");
  REQUIRE(point.size() == 12);
  CHECK(to_vector(point.first(6)) == std::vector<double>{0.5, 1, 2, 1, -0.01, INFINITY});
  for (const size_t i : {6, 7, 8, 10}) CHECK(std::isnan(point[i]));
  CHECK(point[9] == INFINITY);
  CHECK(point[11] == 0.1);
}

TEST_CASE("one bad value costs a warning, and not the scene") {
  struct Case {
    std::string written, read, warning;
  };
  const Case cases[] = {
      {"<Box size='1 x 3' solid='false'/>", "Box{solid 0}", "Box.size: 'x' is not a number; the default is used"},
      {"<Box size='1 2'/>", "Box{}", "'1 2' has 2 numbers in place of 3"},
      {"<Box size='big'/>", "Box{}", "'big' is not a number"},
      {"<Box size=''/>", "Box{}", "has 0 numbers"},
      {"<Box size='1 2 3 4'/>", "Box{size 1 2 3}", "the rest are left out"},
      {"<Box size='1 nan 3'/>", "Box{}", "'1 nan 3' is not finite"},
      {"<Sphere radius='1e999'/>", "Sphere{}", "is not finite"},
      {"<Box solid='yes'/>", "Box{}", "'yes' is neither true nor false"},
      {"<Box sise='1 2 3'/>", "Box{}", "Box has no field 'sise', so it is ignored; did you mean 'size'?"},
      {"<Sphere radius='1,5'/>", "Sphere{radius 1.5}", "decimal commas"},
      {"<Box size='1,5 2,25 3'/>", "Box{size 1.5 2.25 3}", "decimal commas"},
      {"<Extrusion spine='0,5 0,5 0,5'/>", "Extrusion{spine 0 5 0 5 0 5}", "separate numbers"},
      {"<Extrusion spine='0,5 1 2,5'/>", "Extrusion{spine 0.5 1 2.5}", "decimal commas"},
      {"<Polypoint2D point='0,5 1 2 3'/>", "Polypoint2D{point 0.5 1 2 3}", "decimal commas"},
      {"<Polypoint2D point='1 2 3'/>", "Polypoint2D{point 1 2}", "3 numbers do not make whole groups of 2"},
      {"<Polypoint2D point='1 2\n3 4\n5 six'/>", "Polypoint2D{point 1 2 3 4 5 nan}",
       "scene:3: warning: Polypoint2D.point: 'six'"},
      {"<LineSet vertexCount='2 1.5'/>", "LineSet{vertexCount 2 " + std::to_string(scene::kUnreadInteger) + "}",
       "'1.5' is not a whole number"},
      {"<ElevationGrid xDimension='99999999999'/>", "ElevationGrid{}", "'99999999999' is not a whole number"},
      {"<Text string='\"a\" b'/>", "Text{string <a> <b>}", "'b' is not in double quotes"},
  };
  for (const Case& c : cases) {
    const Reading reading = read_xml("<Shape>" + c.written + "</Shape>");
    CHECK(outline(reading) == "Shape{geometry " + c.read + "}");
    CHECK_THAT(reading.warnings, contains(c.warning));
  }
  const Reading classic = read_classic("Transform { scale big center } Group { children [ Shape {} ] visible\n\n2 }");
  CHECK(outline(classic) == "Transform{} Group{children Shape{}}");
  CHECK_THAT(classic.warnings,
             contains("'big'") && contains("Transform.center") && contains("scene:4: warning: Group.visible"));
}

TEST_CASE("a colour or a share outside 0 to 1 is reported, unless it is only rounding") {
  const auto warnings = [](const std::string& fields) {
    return read_classic("Shape { appearance Appearance { material Material {\n" + fields + " } } }").warnings;
  };
  CHECK_THAT(warnings("diffuseColor 0 200 0"),
             contains("scene:3: warning: Material.diffuseColor: 200 is outside 0 to 1") && contains("by 255"));
  CHECK_THAT(warnings("transparency 50"), contains("transparency: 50 is outside"));
  CHECK_THAT(warnings("shininess -1"), contains("shininess: -1 is outside"));
  CHECK(warnings("diffuseColor 1.000001 0 -0.000001 normalScale 2").empty());
  CHECK_THAT(read_classic("PROTO P [field MFColor c [0 0 0, 0 0 9]] { Background { skyColor IS c } } P {}").warnings,
             contains("skyColor: 9 is outside"));
}

TEST_CASE("before X3D 4.0, a CADLayer has a visible flag for each child") {
  const Reading reading =
      read_text("#X3D V3.3 utf8\nCADLayer { visible [FALSE TRUE] children [Group {} Switch {} LOD {}] }");
  REQUIRE(reading[0].children().size() == 2);
  CHECK(reading[0].children()[0]->type_name() == "Switch");
  CHECK(reading[0].flag("visible"));
  CHECK(reading.warnings.empty());
  CHECK_FALSE(read_classic("CADLayer { visible FALSE }")[0].flag("visible"));
}

TEST_CASE("commas that separate numbers are not taken for decimal commas") {
  for (const std::string written :
       {"<Extrusion spine='0 0 0,1 0 0,1 1 0,0 1 0'/>", "<Extrusion spine='0,0,0 1,0,0 1,1,0'/>",
        "<Polypoint2D point='0,0 1,0 1,1 0,1'/>", "<Polypoint2D point='0 0,1 0,1 1,0 1,2 2'/>", "<Box size='1,2,3,'/>",
        "<Box size='1,2 3'/>", "<Extrusion spine='0,-1,0 3,-1,0 0,-1,3'/>", "<Rectangle2D size='1,5'/>"}) {
    std::string spaced = written;
    std::replace(spaced.begin(), spaced.end(), ',', ' ');
    const Reading reading = read_xml("<Shape>" + written + "</Shape>");
    CHECK(reading.warnings.empty());
    CHECK(outline(reading) == outline(read_xml("<Shape>" + spaced + "</Shape>")));
  }
}

TEST_CASE("JSON's numbers may be strings, and null keeps its place") {
  const Reading reading = read_text(
      "// note\n"
      R"({"X3D": {"Scene": {"-children": [{"LOD": {"@range": ["1", null, 3]}}]}}})");
  CHECK(outline(reading) == "LOD{range 1 nan 3}");
}

TEST_CASE("strings are read as their authors meant them") {
  const Reading reading = read_xml(
      R"(<Anchor url='my file.png' description='"a" b'/><Anchor url='"a\b" "c\\d",  "e\"f"'/><Fog fogType='"LINEAR"'/>)"
      R"(<NavigationInfo type='WALK ANY'/><NavigationInfo type="'FLY' 'ANY'"/>)");
  CHECK(reading.warnings.empty());
  CHECK(outline(reading) == R"(Anchor{url <my file.png> description <"a" b>} Anchor{url <a\b> <c\d> <e"f>} )"
                            "Fog{fogType <LINEAR>} NavigationInfo{type <WALK> <ANY>} NavigationInfo{type <FLY> <ANY>}");
}

TEST_CASE("long lists are read in parallel, each number into its place", "[threads]") {
  constexpr size_t kCount = 330'000;
  const std::string numbers = repeated("@,\n", kCount);
  const Reading reading =
      read_classic("ScalarInterpolator { key [" + numbers + "oops] }\nIntegerSequencer { keyValue [" + numbers + "] }");
  const auto reals = reading[0].numbers("key");
  const auto integers = reading[1].integers("keyValue");
  REQUIRE(reals.size() == kCount + 1);
  REQUIRE(integers.size() == kCount);
  size_t misplaced = 0;
  for (size_t i = 0; i < kCount; ++i)
    misplaced += reals[i] != static_cast<double>(i) || integers[i] != static_cast<int>(i);
  CHECK(misplaced == 0);
  CHECK_THAT(reading.warnings, contains("scene:330002: warning: ScalarInterpolator.key: 'oops'"));
  CHECK(reading[1].where().line == 330'003);
}

TEST_CASE("UNIT rescales lengths and angles, and nothing else") {
  const Reading reading = read_classic(
      "UNIT length mm 0.001 UNIT angle turn 2\n"
      "PROTO Ball [ field SFFloat size 500 ] { Shape { geometry Sphere { radius IS size } } }\n"
      "Transform { translation 1000 0 0 rotation 0 3 0 1 scale 2 2 2 } Viewpoint { fieldOfView 0.5 }"
      "ClipPlane { plane 0 1 0 2000 } Ball {} Shape { geometry Box {} }");
  CHECK(outline(reading) ==
        "Transform{translation 1 0 0 rotation 0 3 0 2 scale 2 2 2} Viewpoint{fieldOfView 1} "
        "ClipPlane{plane 0 1 0 2} Shape{geometry Sphere{radius 0.5}} Shape{geometry Box{}}");
  CHECK_THAT(read_classic("UNIT length none 0").warnings, contains("must be a positive number"));
}

}  // namespace x3drender::test
