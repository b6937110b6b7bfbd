// Volumes come from Pappus's theorem and the formulas for frustums and caps. They are positive only if every face
// looks outwards.
#include "meshes.hpp"
#include "support/catch.hpp"

namespace x3drender::test {

TEST_CASE("X3DOM's solids have their volumes, bounds and normals") {
  constexpr double kPi = std::numbers::pi;
  struct Case {
    std::string node;
    double volume;
    Vec3 min, max;
  };
  const Case cases[] = {
      {"Torus subdivision='64 64'", 2 * kPi * kPi / 4, {-1.5, -1.5, -0.5}, {1.5, 1.5, 0.5}},
      {"Torus subdivision='32 64' angle='1.5707963'", kPi * kPi / 8, {0, -1.5, -0.5}, {1.5, 0, 0.5}},
      {"Torus subdivision='64 64' insideOutsideRadius='true' innerRadius='1' outerRadius='3'",
       4 * kPi * kPi,
       {-3, -1, -3},
       {3, 1, 3}},
      {"RectangularTorus angle='1.5707963'", kPi * 0.75 / 4, {0, -0.5, -1}, {1, 0.5, 0}},
      {"Nozzle", kPi * (0.9 * 0.25 + 0.1 * 0.36 - 0.16), {-0.6, -0.5, -0.6}, {0.6, 0.5, 0.6}},
      {"SolidOfRevolution crossSection='0 1 2 1' angle='-1.5707963'", kPi / 2, {0, 0, 0}, {2, 1, 1}},
      {"SolidOfRevolution crossSection='0 1 0 2 1 2 1 1 0 1'", 3 * kPi, {0, -2, -2}, {1, 2, 2}},
      {"Snout xoff='1'", kPi / 3 * (0.25 + 0.125 + 0.0625), {-0.5, -0.5, -0.5}, {1.25, 0.5, 0.5}},
      {"SlopedCylinder xtshear='0.5' xbshear='0'", 2 * kPi, {-1, -1, -1}, {1, 1.5, 1}},
      {"Dish subdivision='24 64' height='0.5'", kPi * 0.25 * 2.5 / 3, {-0.866, 0, -0.866}, {0.866, 0.5, 0.866}},
      {"Pyramid xoff='1'", (1 + 0.5 + 0.25) / 3, {-0.5, -0.5, -0.5}, {1.25, 0.5, 0.5}},
      {"Pyramid xoff='1' ccw='false'", -(1 + 0.5 + 0.25) / 3, {-0.5, -0.5, -0.5}, {1.25, 0.5, 0.5}},
      {"SphereSegment longitude='0 90 180 270 360' latitude='-90 0 90'", 4.0 / 3, {-1, -1, -1}, {1, 1, 1}},
      {"Plane size='2 3' center='0 0 1' subdivision='2 2'",
       2,
       {-1, -1.5, 1},
       {1, 1.5, 1}},  // with the origin, a pyramid
      {"Cone topRadius='2' subdivision='4'", 2.0 / 3 * (2 + 4 + 8), {-2, -1, -2}, {2, 1, 2}},
      {"Sphere subdivision='2 4'", 4.0 / 3, {-1, -1, -1}, {1, 1, 1}},
  };
  for (const Case& c : cases) {
    CAPTURE(c.node);
    const geometry::Mesh mesh = mesh_of("<" + c.node + "/>");
    CHECK(volume(mesh) == Approx(c.volume).epsilon(0.01));
    check_bounds(mesh, c.min, c.max, 1e-3);
    double least_agreement = 0;
    for (size_t corner = 0; corner < mesh.indices.size() && !mesh.normals.empty(); ++corner)
      least_agreement = std::min(least_agreement, dot(corner_normal(mesh, corner), area_vector(mesh, corner / 3)));
    CHECK(least_agreement > -1e-9);
  }
}

}  // namespace x3drender::test
