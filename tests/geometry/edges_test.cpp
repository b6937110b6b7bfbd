#include "geometry/edges.hpp"

#include "meshes.hpp"

namespace x3drender::test {
namespace {

double total_length(const geometry::Mesh& lines) {
  double sum = 0;
  for (size_t i = 0; i < lines.indices.size(); i += 2)
    sum += length(corner_position(lines, i + 1) - corner_position(lines, i));
  return sum;
}

geometry::Edges edges_of(const std::string& shape) { return geometry::find_edges(mesh_of(shape), false); }

}  // namespace

TEST_CASE("polygons give their own edges, once each, and no diagonals") {
  CHECK(total_length(edges_of("<Box/>").lines) == Approx(24));
  CHECK(edges_of("<Box/>").smooth.edges.empty());
  CHECK(total_length(edges_of("<Disk2D innerRadius='1' outerRadius='2'/>").lines) ==
        Approx(6 * std::numbers::pi).epsilon(0.01));
  const std::string points = "<Coordinate point='0 0 0 1 0 0 2 0 0 2 1 0 1 1 0 1 2 0 0 2 0'/>";
  CHECK(total_length(edges_of("<IndexedFaceSet coordIndex='0 0 1 2 3 4 5 6'>" + points + "</IndexedFaceSet>").lines) ==
        Approx(8));
  // The triangles that stitch two strips together have no edges.
  CHECK(edges_of("<IndexedTriangleStripSet index='0 1 4 4 3 3 5 6'>" + points + "</IndexedTriangleStripSet>")
            .lines.primitive_count() == 6);
}

TEST_CASE("curved surfaces give creases and silhouettes") {
  using std::numbers::pi;
  const geometry::Edges cylinder = edges_of("<Cylinder height='3'/>");
  CHECK(total_length(cylinder.lines) == Approx(4 * pi).epsilon(0.01));
  CHECK(total_length(geometry::silhouette(mesh_of("<Cylinder height='3'/>"), cylinder.smooth, {1, 0, 3, 0})) ==
        Approx(6));
  const geometry::Edges sphere = edges_of("<Sphere/>");
  CHECK(sphere.lines.indices.empty());
  // From a distance d, the outline is a circle of radius sqrt(1 - 1 / d^2).
  CHECK(total_length(geometry::silhouette(mesh_of("<Sphere/>"), sphere.smooth, {0, 2, 0, 1})) ==
        Approx(2 * pi * std::sqrt(0.75)).epsilon(0.03));
  CHECK(total_length(geometry::find_edges(mesh_of("<Sphere/>"), true).lines) > 100);
}

}  // namespace x3drender::test
