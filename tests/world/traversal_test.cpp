#include "flattened.hpp"
#include "x3drender/transforms.hpp"

namespace x3drender::test {
namespace {

world::FlattenOptions seen_from(Vec3 eye) { return {.eye_from_world = translation(-eye)}; }

}  // namespace

TEST_CASE("parents multiply on the left, and each use of a Transform is a placement") {
  const Flattened flat(
      "Transform { translation 1 0 0 scale 2 2 2 children DEF T Transform { translation 0 3 0 children" + kBoxShape +
      "} } USE T");
  REQUIRE(flat.world.placements.size() == 3);
  CHECK(flat.world.placements[1].parent == 0);
  CHECK(flat.world.sources[1].placement == 2);
  check_near(transform_point(flat.world.draws[0].world_from_object, {1, 0, 0}), {3, 6, 0});
  check_near(flat.world.bounds.min, {-1, 2, -2});
  check_near(flat.world.bounds.max, {3, 8, 2});
}

TEST_CASE("each grouping node shows its children unless it is not visible") {
  const std::string type = GENERATE("Group", "StaticGroup", "Transform", "Anchor", "Collision", "Billboard", "LOD",
                                    "CADAssembly", "CADLayer", "CADPart");
  CHECK(Flattened(type + " { children" + named_box("A") + "}").drawn() == "A");
  CHECK(Flattened(type + " { visible FALSE children" + named_box("A") + "}").drawn().empty());
}

TEST_CASE("a CADFace's shape is drawn, and a proxy and a hidden Shape are not") {
  CHECK(Flattened("CADFace { shape" + named_box("A") + "} Collision { proxy" + named_box("B") +
                  "} DEF C Shape { visible FALSE geometry Box {} }")
            .drawn() == "A");
}

TEST_CASE("a Switch counts every child, and shows none when out of range") {
  const auto chosen = [](int choice) {
    return Flattened("Switch { whichChoice " + std::to_string(choice) + " children [" + named_box("A") +
                     "WorldInfo {}" + named_box("C") + "] }")
        .drawn();
  };
  CHECK(chosen(-1) + chosen(0) + chosen(1) + chosen(2) + chosen(3) == "AC");
}

TEST_CASE("an LOD measures from its centre, in its own coordinates") {
  const std::string lod = "Transform { scale 2 2 2 children LOD { center 0 0 1 range [ 5 10 20 ] children [" +
                          named_box("A") + named_box("B") + named_box("C") + "] } }";
  CHECK(Flattened(lod, seen_from({0, 0, 11.9})).drawn() == "A");
  CHECK(Flattened(lod, seen_from({0, 0, 12.1})).drawn() == "B");
  CHECK(Flattened(lod, seen_from({0, 0, 500})).drawn() == "C");
  CHECK(Flattened(lod).drawn() == "A");
  CHECK(Flattened(lod).world.view_dependent);
  CHECK(!Flattened(kBoxShape).world.view_dependent);
}

TEST_CASE("a Billboard turns +z to the eye, about its axis or freely") {
  const auto turned = [](const std::string& axis, Vec3 direction) {
    const Flattened flat("Billboard { axisOfRotation " + axis + " children" + kBoxShape + "}", seen_from({3, 12, 4}));
    return transform_direction(flat.world.draws[0].world_from_object, direction);
  };
  check_near(turned("0 1 0", {0, 0, 1}), {0.6, 0, 0.8});
  check_near(turned("0 -2 0", {0, 0, 1}), {0.6, 0, 0.8});
  check_near(turned("0 1 0", {0, 1, 0}), {0, 1, 0});
  check_near(turned("0 0 0", {0, 0, 13}), {3, 12, 4});
  check_near(turned("0 0 0", {1, 0, 0}), {0.8, 0, -0.6});
  check_near(turned("0 0 1", {1, 0, 0}), {1, 0, 0});
}

TEST_CASE("a Transform inside a Billboard turns with it") {
  const Flattened flat("Billboard { children Transform { translation 0 0 5 children" + kBoxShape + "} }",
                       seen_from({3, 12, 4}));
  check_near(transform_point(flat.world.draws.at(0).world_from_object, {}), {3, 0, 4});
}

TEST_CASE("the first bindable of the main file is bound, and inlined viewpoints come last") {
  const TempDir folder;
  folder.write("part.x3dv", classic_file("DEF Inner Viewpoint {} Background { skyColor 1 0 0 } NavigationInfo {}"));
  const Flattened flat(load_scene(folder.write("main.x3dv", classic_file(R"(
      Inline { url "part.x3dv" }
      Transform { translation 0 2 0 children ViewpointGroup { children DEF Outer OrthoViewpoint { farDistance 9 } } }
      Background { skyColor 0 1 0 } Background { skyColor 0 0 1 }
      NavigationInfo { headlight FALSE avatarSize 3 visibilityLimit 50 } NavigationInfo {})"))));
  REQUIRE(flat.world.viewpoints.size() == 2);
  const camera::Viewpoint& first = flat.world.viewpoints[0];
  CHECK(first.name == "Outer");
  CHECK(first.world_from_parent == translation({0, 2, 0}));
  CHECK(first.ortho_window == std::array<double, 4>{-1, -1, 1, 1});
  CHECK((first.far == 9 && !first.near));
  CHECK(flat.world.viewpoints[1].inlined);
  CHECK(flat.world.background == Color{0, 1, 0, 1});
  CHECK(flat.world.draws.empty());
  CHECK((!flat.world.navigation.headlight && flat.world.navigation.near == 1.5 && flat.world.navigation.far == 50));
}

TEST_CASE("a shape that cannot be drawn is left out with a warning, and the rest stays") {
  const auto [faulty, message] = GENERATE(table<std::string, std::string>({
      {"Transform { scale 0 0 0 children" + kBoxShape + "}", "scene.x3dv:2: warning: scale 0 0 0 shrinks"},
      {"Transform { scale 1e30 1 1 children Transform { scale 1e30 1 1 children" + kBoxShape + "} }", "reaches 1e+60"},
      {repeated("Transform { scale 1e38 1 1 children ", 9) + kBoxShape + repeated("}", 9), "too far to draw"},
      {"Shape { geometry TriangleSet { coord Coordinate { point [ 0 0 0, 1 0 0 ] } } }",
       "TriangleSet has nothing to draw"},
      {"Shape { geometry IndexedFaceSet { coordIndex [ 0 1 x ] coord Coordinate { point [ 0 0 0, 1 0 0 ] } } }",
       "'x' is not"},
      {"Shape { geometry PointSet { coord Coordinate { point [ 0 x 0 ] } } }", "'x' is not"},
  }));
  const Flattened flat(faulty + named_box("A"));
  CHECK(flat.world.draws.size() == 1);
  CHECK(flat.drawn() == "A");
  const std::string warnings = flat.warnings();
  CHECK_THAT(warnings, contains(message));
  CHECK(std::count(warnings.begin(), warnings.end(), '\n') == 1);
}

TEST_CASE("geometry that the standard lets be empty is no fault") {
  std::string nodes = named_box("A");
  for (const char* geometry : {"IndexedFaceSet {}", "IndexedFaceSet { coordIndex [ 0 1 2 ] }", "PointSet {}",
                               "LineSet { coord Coordinate { point [ 0 0 0 ] } }", "IndexedLineSet {}",
                               "TriangleFanSet {}", "QuadSet {}", "ElevationGrid {}", "Polyline2D {}",
                               "Extrusion { spine [] }", "Cylinder { side FALSE top FALSE bottom FALSE }"}) {
    nodes += std::string("Shape { geometry ") + geometry + " }";
  }
  const Flattened flat(nodes);
  CHECK(flat.drawn() == "A");
  CHECK(flat.warnings().empty());
}

TEST_CASE("a flattening scale, and a Shape that only defines a material, are not faults") {
  const Flattened flat("Shape { appearance Appearance {} } Transform { scale 1 0 1 children" + named_box("A") + "}");
  CHECK(flat.drawn() == "A");
  CHECK(flat.warnings().empty());
}

}  // namespace x3drender::test
