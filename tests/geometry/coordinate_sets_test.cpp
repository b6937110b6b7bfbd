#include <fmt/core.h>

#include "meshes.hpp"

namespace x3drender::test {
namespace {

using Indices = std::vector<uint32_t>;

const std::string kSquare = "<Coordinate point='0 0 0 1 0 0 1 1 0 0 1 0'/>";
const std::string kColors = "<Color color='1 0 0 0 1 0 0 0 1 1 1 1'/>";
// A floor and a wall at a right angle, which share points 0 and 1.
const std::string kBentPoints = "<Coordinate point='0 0 0 1 0 0 1 1 0 0 1 0 1 0 1 0 0 1'/>";

std::string node(const std::string& type, const std::string& fields, const std::string& children) {
  return fmt::format("<{0} {1}>{2}</{0}>", type, fields, children);
}

std::string face_set(const std::string& fields, const std::string& children) {
  return node("IndexedFaceSet", fields, children);
}

}  // namespace

TEST_CASE("each kind of set orders its corners as the standard says") {
  const auto indices = [](const std::string& type, const std::string& fields) {
    return mesh_of(node(type, fields, kBentPoints)).indices;
  };
  CHECK(indices("TriangleSet", "") == Indices{0, 1, 2, 3, 4, 5});
  CHECK(indices("TriangleSet", "ccw='false'") == Indices{0, 2, 1, 3, 5, 4});
  CHECK(indices("IndexedTriangleSet", "index='3 1 2 0 5'") == Indices{3, 1, 2});
  CHECK(indices("TriangleStripSet", "stripCount='5'") == Indices{0, 1, 2, 2, 1, 3, 2, 3, 4});
  CHECK(indices("TriangleStripSet", "stripCount='3 3'") == Indices{0, 1, 2, 3, 4, 5});
  CHECK(indices("IndexedTriangleStripSet", "index='0 1 3 2 -1 5 4 0'") == Indices{0, 1, 3, 3, 1, 2, 5, 4, 0});
  CHECK(indices("TriangleFanSet", "fanCount='4'") == Indices{0, 1, 2, 0, 2, 3});
  CHECK(indices("IndexedTriangleFanSet", "index='1 2 3 0 -1 0 5 4 -1'") == Indices{1, 2, 3, 1, 3, 0, 0, 5, 4});
  CHECK(indices("QuadSet", "") == Indices{0, 1, 2, 0, 2, 3});
  CHECK(indices("IndexedQuadSet", "index='0 5 4 1' ccw='false'") == Indices{0, 4, 5, 0, 1, 4});
  CHECK(indices("IndexedFaceSet", "coordIndex='0 1 2 3 -1 -1 0 5 4'") == Indices{0, 1, 2, 0, 2, 3, 0, 5, 4});
  CHECK(indices("LineSet", "vertexCount='2 3'") == Indices{0, 1, 2, 3, 3, 4});
  CHECK(indices("IndexedLineSet", "coordIndex='0 2 4 -1 5 1'") == Indices{0, 2, 2, 4, 5, 1});
  CHECK(indices("PointSet", "") == Indices{0, 1, 2, 3, 4, 5});
  CHECK(mesh_of("<IndexedFaceSet coordIndex='0 1 2'/>").indices.empty());
}

TEST_CASE("colours and normals bind by vertex or by face, with or without their own indices") {
  const auto [fields, expected] = GENERATE(table<std::string, Vec3>({
      {"", {0, 0, 1}},
      {"{0}Index='0 0 0 -1 0 1 0'", {0, 1, 0}},
      {"{0}PerVertex='false'", {0, 1, 0}},
      {"{0}PerVertex='false' {0}Index='2 0'", {1, 0, 0}},
  }));
  const auto with = [&, pattern = fields](const std::string& name, const std::string& child) {
    return mesh_of(
        face_set("coordIndex='0 1 2 -1 0 2 3' " + fmt::format(fmt::runtime(pattern), name), kSquare + child));
  };
  CHECK(corner_color(with("color", kColors), 4) == expected);
  CHECK(corner_normal(with("normal", "<Normal vector='2 0 0 0 3 0 0 0 4 1 1 1'/>"), 4) == expected);
}

TEST_CASE("triangle sets and lines take their attributes") {
  CHECK(corner_color(mesh_of(node("IndexedTriangleSet", "index='2 1 0' colorPerVertex='false'", kSquare + kColors)),
                     0) == Vec3{0, 0, 1});
  const auto strips = mesh_of(node("IndexedTriangleStripSet", "index='0 1 3 2 -1 0 1 2' normalPerVertex='false'",
                                   kSquare + "<Normal vector='1 0 0 0 1 0'/>"));
  CHECK(corner_normal(strips, 3) == Vec3{1, 0, 0});
  CHECK(corner_normal(strips, 6) == Vec3{0, 1, 0});
  const auto lines =
      mesh_of(node("IndexedLineSet", "coordIndex='0 1 2 -1 2 3' colorPerVertex='false'", kSquare + kColors));
  CHECK(corner_color(lines, 3) == Vec3{1, 0, 0});
  CHECK(corner_color(lines, 4) == Vec3{0, 1, 0});
  CHECK((lines.normals.empty() && !lines.color_alpha));
  const auto points = mesh_of(
      "<PointSet><CoordinateDouble point='1 2 3'/><ColorRGBA color='1 0 0 0.25'/><Normal vector='0 2 0'/></PointSet>");
  CHECK((points.color_alpha && points.colors.values[0][3] == 0.25F));
  CHECK(corner_normal(points, 0) == Vec3{0, 1, 0});
}

TEST_CASE("texture coordinates are the node's, or follow the bounding box") {
  const std::string points = "<Coordinate point='0 1 1 0 1 5 0 3 5'/>";
  const auto plain = mesh_of(face_set("coordIndex='0 1 2'", points));
  CHECK(corner_texture(plain, 0) == Vec3{0, 0, 0});
  CHECK(corner_texture(plain, 2) == Vec3{1, 0.5, 0});
  const auto multi = mesh_of(face_set("coordIndex='0 1 2' texCoordIndex='1 1 0'",
                                      points + "<MultiTextureCoordinate><TextureCoordinateGenerator/>"
                                               "<TextureCoordinate point='1 2 3 4'/></MultiTextureCoordinate>"));
  CHECK(multi.texture_coordinates.at(0).empty());
  CHECK(corner_texture(multi, 0, 1) == Vec3{3, 4, 0});
  CHECK(corner_texture(multi, 2, 1) == Vec3{1, 2, 0});
}

TEST_CASE("creaseAngle smooths edges that bend by less, counting each polygon once") {
  const auto bent = [](const std::string& fields) {
    return mesh_of(face_set("coordIndex='0 1 2 3 -1 1 0 5 4' " + fields, kBentPoints));
  };
  CHECK(bent("").normals.empty());
  check_near(corner_normal(bent("creaseAngle='1.5'"), 0), {0, 0, 1}, 1e-6);
  check_near(corner_normal(bent("creaseAngle='1.6'"), 0), normalized({0, 1, 1}), 1e-6);
  check_near(corner_normal(bent("creaseAngle='4'"), 2), {0, 0, 1}, 1e-6);
  check_near(corner_normal(bent("creaseAngle='4' ccw='false'"), 0), normalized({0, -1, -1}), 1e-6);
  check_near(corner_normal(bent("creaseAngle='4' normalPerVertex='false'"), 0), {0, 0, 1}, 1e-6);
  check_near(corner_normal(mesh_of(node("IndexedTriangleSet", "index='0 1 2 1 0 5'", kBentPoints)), 0),
             normalized({0, 1, 1}), 1e-6);
  CHECK(mesh_of(node("TriangleSet", "", kBentPoints)).normals.empty());
}

TEST_CASE("a warped polygon has one normal, and a zero normal is replaced") {
  const auto warped = mesh_of(face_set("coordIndex='0 1 2 3'", "<Coordinate point='0 0 0 1 0 .2 1 1 0 0 1 .2'/>"));
  for (size_t corner = 0; corner < 6; ++corner) check_near(corner_normal(warped, corner), {0, 0, 1}, 1e-6);
  CHECK(corner_normal(mesh_of(face_set("coordIndex='2 1 0'", kSquare + "<Normal vector='0 0 0 0 0 0 0 0 0'/>")), 1) ==
        Vec3{0, 0, -1});
}

TEST_CASE("a concave face is covered once, whatever the file claims") {
  const std::string convex = GENERATE("true", "false");
  const auto mesh = mesh_of(face_set("coordIndex='0 1 2 3 4 5' convex='" + convex + "'",
                                     "<Coordinate point='2 0 1 1 0 1 1 0 2 0 0 2 0 0 0 2 0 0'/>"));
  CHECK(surface_area(mesh) == Approx(3));
  for (size_t i = 0; i < 4; ++i) CHECK(area_vector(mesh, i).y <= 0);
}

TEST_CASE("a fault costs its face, with a warning that gives the value and the line") {
  const std::string value = GENERATE("nan", "inf", "1e+38");
  const Built number = build_node(
      face_set("coordIndex='0 1 2 -1 0 2 3'", "\n<Coordinate point='0 0 0 " + value + " 0 0 1 1 0 0 1 0'/>"));
  CHECK(number.mesh.indices == Indices{0, 2, 3});
  CHECK_THAT(number.warnings, contains("a.x3d:2: warning: Coordinate's point has the number " + value));

  const std::string index = GENERATE("4", "-2", "2147483647");
  for (const std::string& fields :
       {"coordIndex='0 1 " + index + " -1 0 2 3'",
        "coordIndex='0 1 2 -1 0 2 3' colorPerVertex='false' colorIndex='" + index + " 0'"}) {
    const Built built = build_node(face_set(fields, kSquare + kColors));
    CHECK(built.mesh.indices == Indices{0, 2, 3});
    CHECK_THAT(built.warnings, contains("a.x3d:1: warning:") && contains("index " + index) && contains("face 0"));
  }
}

TEST_CASE("short lists and bad counts are named, and cost as little as they can") {
  const Built colors = build_node(face_set("coordIndex='0 1 2'", kSquare + "<Color color='1 0 0 0 1 0'/>"));
  CHECK(corner_color(colors.mesh, 2) == Vec3{0, 1, 0});
  CHECK_THAT(colors.warnings, contains("Color's color has too few values"));
  const Built normals = build_node(face_set("coordIndex='0 1 2'", kSquare + "<Normal vector='1 0 0'/>"));
  CHECK((normals.mesh.normals.empty() && normals.mesh.primitive_count() == 1));
  CHECK_THAT(build_node(face_set("coordIndex='0 1 2' colorIndex='0'", kSquare + kColors)).warnings,
             contains("colorIndex has too few"));
  CHECK_THAT(build_node(face_set("coordIndex='0 1'", kSquare)).warnings, contains("only 2 of the 3"));
  const Built strip = build_node(node("TriangleStripSet", "stripCount='-5 2000000000'", kSquare));
  CHECK(strip.mesh.primitive_count() == 2);
  CHECK_THAT(strip.warnings, contains("count -5") && contains("count 2000000000"));
}

TEST_CASE("a list gets one warning, however many faces it spoils") {
  const Built built = build_node(face_set("coordIndex='0 1 7 -1 0 1 2 -1 8 9 7 -1 0 1 9'", kSquare));
  CHECK(built.mesh.indices == Indices{0, 1, 2});
  CHECK(std::count(built.warnings.begin(), built.warnings.end(), '\n') == 1);
  CHECK_THAT(built.warnings, contains("face 0 is left out, with 2 more"));
}

TEST_CASE("bad normals and texture indices cost no face") {
  const auto built = [](const std::string& fields, const std::string& child) {
    const Built result = build_node(face_set("coordIndex='0 1 2 -1 0 2 3' " + fields, kSquare + child));
    CHECK(result.mesh.primitive_count() == 2);
    CHECK(std::count(result.warnings.begin(), result.warnings.end(), '\n') == 1);
    return result.mesh;
  };
  CHECK(built("normalIndex='0 0 5 -1 0 -3 0'", "<Normal vector='1 0 0'/>").normals.empty());
  const auto mended = built("normalPerVertex='false'", "<Normal vector='nan 0 0 1 0 0'/>");
  CHECK((corner_normal(mended, 0) == Vec3{0, 0, 1} && corner_normal(mended, 3) == Vec3{1, 0, 0}));
  const std::string texture = "<TextureCoordinate point='5 5 6 5 6 6'/>";
  CHECK(corner_texture(built("texCoordIndex='0 1 2 -1 0 9 1'", texture), 1) == Vec3{6, 5, 0});
  // The default coordinates of the unit square are its x and y.
  CHECK(corner_texture(built("texCoordIndex='0 1 -1 0 1 2 7'", texture), 1) == Vec3{1, 0, 0});
}

TEST_CASE("a mesh without separators is cut into its faces, and a polygon that repeats points is not") {
  for (const char* index : {"0 1 2 0 2 3 0 5 4 0 4 1", "0 1 2 3 0 5 4 1 -1"}) {
    const Built built = build_node(face_set(fmt::format("coordIndex='{}'", index), kBentPoints));
    CHECK(built.mesh.indices == Indices{0, 1, 2, 0, 2, 3, 0, 5, 4, 0, 4, 1});
    CHECK_THAT(built.warnings, contains("no -1 between its faces"));
  }
  const std::string frame = "<Coordinate point='0 0 0 2 -1 0 4 0 0 4 4 0 0 4 0 1 1 0 1 3 0 2 3 0 3 3 0 3 1 0'/>";
  CHECK(surface_area(mesh_of(face_set("coordIndex='0 1 2 3 4 0'", frame))) == Approx(18));
  CHECK(surface_area(mesh_of(face_set("coordIndex='0 1 2 3 4 0 5 6 7 8 9 5'", frame))) == Approx(14));
}

TEST_CASE("only a model far from the origin is recentred") {
  CHECK(mesh_of(node("TriangleSet", "", "<Coordinate point='10 0 0 11 0 0 10 1 0'/>")).origin == Vec3{});
  const auto far = mesh_of(node("TriangleSet", "", "<Coordinate point='1e7 0 0 10000000.01 0 0 1e7 0.01 0'/>"));
  check_near(corner_position(far, 1), {10000000.01, 0, 0}, 1e-8);
}

TEST_CASE("a shape keeps only its own part of a long shared list, in order") {
  std::string points;
  std::string colors;
  for (int i = 0; i < 1000; ++i) {
    points += fmt::format("{} {} 0 ", i, i % 2);
    colors += fmt::format("{} 0 0 ", i / 1024.0);
  }
  const auto mesh = mesh_of(
      face_set("coordIndex='900 7 512'", "<Coordinate point='" + points + "'/><Color color='" + colors + "'/>"));
  CHECK(mesh.indices == Indices{2, 0, 1});
  CHECK(corner_position(mesh, 1) == Vec3{7, 1, 0});
  CHECK(corner_color(mesh, 2) == Vec3{0.5, 0, 0});
}

TEST_CASE("a vertex shared by 100,000 faces is smoothed, alike on any number of threads", "[threads]") {
  constexpr int kFaces = 100'000;
  std::string points = "0 0 1";
  std::string index;
  for (int i = 0; i < kFaces; ++i) {
    const double angle = 2 * std::numbers::pi * i / kFaces;
    points += fmt::format(" {} {} 0", std::cos(angle), std::sin(angle));
    index += fmt::format("0 {} {} -1 ", 1 + i, 1 + (i + 1) % kFaces);
  }
  const std::string cone =
      face_set("creaseAngle='0.5' coordIndex='" + index + "'", "<Coordinate point='" + points + "'/>");
  const auto mesh = build_node(cone).mesh;
  // The faces within the angle lie evenly on both sides, so their mean is near the face's own normal.
  check_near(corner_normal(mesh, 0), normalized({1, 0, 1}), 0.05);
  const auto threaded = build_node(cone, {}, 4).mesh;
  CHECK((threaded.indices == mesh.indices && threaded.normals.values == mesh.normals.values &&
         threaded.normals.indices == mesh.normals.indices));
}

TEST_CASE("a two-sided triangle that repeats another against their normals is left out") {
  const auto triangles = [](const std::string& fields) {
    const geometry::Mesh mesh = mesh_of("<IndexedFaceSet " + fields +
                                        "><Coordinate point='0 0 0 1 0 0 0 1 0 1 1 0'/>"
                                        "<Normal vector='0 0 1 0 0 1 0 0 1 0 0 1'/></IndexedFaceSet>");
    std::vector<double> facing(mesh.primitive_count());
    for (size_t i = 0; i < facing.size(); ++i) facing[i] = 2 * area_vector(mesh, i).z;
    return facing;
  };
  CHECK(triangles("solid='false' coordIndex='0 1 2 -1 1 0 2 -1 1 2 3'") == std::vector{1.0, -1.0});
  CHECK(triangles("solid='false' coordIndex='2 1 0 -1 0 1 2'") == std::vector{1.0});
  CHECK(triangles("coordIndex='0 1 2 -1 2 1 0'") == std::vector{1.0, -1.0});
}

}  // namespace x3drender::test
