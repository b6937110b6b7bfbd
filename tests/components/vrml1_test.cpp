// Expected colours come from OpenGL's lighting, which VRML 1.0 refers to, under an ambient light of 0.2.
#include "picture.hpp"

namespace x3drender::test {
namespace {

const std::string kVrml1Start = "#VRML V1.0 ascii\nOrthographicCamera { position 0 0 10 height 4.1 }\n";
const std::string kTwoSquares = "Coordinate3 { point [ -2 -1 0, 0 -1 0, 0 1 0, -2 1 0, 2 -1 0, 2 1 0 ] } ";
const std::string kTwoFaces = "coordIndex [ 0, 1, 2, 3, -1, 1, 4, 5, 2 ] ";
const std::string kPaints = "Material { ambientColor 0 0 0 diffuseColor [ 1 0 0, 0 1 0, 0 0 1 ] } ";

Picture vrml1(const std::string& nodes, const std::string& warning = "") {
  return Picture(parse_scene(kVrml1Start + nodes), warning);
}

std::string paint(const std::string& color) { return " Material { ambientColor 0 0 0 diffuseColor " + color + " } "; }

}  // namespace

TEST_CASE("VRML 1.0: a material has an ambient term, and may be prelit") {
  CHECK(vrml1("Cube {}").at() == grey(0.8 + 0.2 * 0.2));
  CHECK(vrml1("Material { ambientColor 1 0 0 diffuseColor 0 0.5 0 emissiveColor 0 0 0.3 } Cube {}").at() ==
        Rgb{0.2, 0.5, 0.3});
  CHECK(vrml1("Material { ambientColor [] diffuseColor [] specularColor [] emissiveColor 0 1 0 } Cube {}").at() ==
        kGreen);
  CHECK(vrml1("Material { isA \"x\" ambientColor 0 0 0 diffuseColor 1 1 1 transparency 0.5 } Cube {}").at() ==
        grey(0.5));
  CHECK(vrml1("Paint { fields [ MFString isA ] isA [ \"Own\", \"Material\" ] diffuseColor 1 0 0 } Cube {}").at() ==
        Rgb{1, 0.04, 0.04});
}

TEST_CASE("VRML 1.0: each kind of group lets its own part of the state out") {
  const auto [group, matrix_leaks, material_leaks] = GENERATE(table<std::string, bool, bool>({
      {"Group {", true, true},
      {"Switch { whichChild -3", true, true},
      {"Switch { whichChild 1", false, true},
      {"Switch {", false, false},
      {"TransformSeparator {", false, true},
      {"Separator {", false, false},
      {"WWWAnchor {", false, false},
      {"LOD {", false, false},
  }));
  const Picture picture =
      vrml1(paint("1 0 0") + group + " Translation { translation 1.5 0 0 }" + paint("0 1 0") + "} Cube { width 1 }");
  CHECK(picture.at(matrix_leaks ? 1.5 : 0) == (material_leaks ? kGreen : kRed));
  CHECK(picture.at(matrix_leaks ? 0 : 1.5) == kBlack);
}

TEST_CASE("VRML 1.0: transformations multiply in order, and USE takes the state where it stands") {
  const Picture picture = vrml1(paint("1 0 0") + "DEF Dot Separator { Cube { width 0.5 height 0.5 } }" +
                                "Rotation { rotation 0 0 1 1.5708 } Scale { scaleFactor 2 1 1 }"
                                "MatrixTransform { matrix 2 0 0 0 0 2 0 0 0 0 2 0 1.5 0 0 2 }" +
                                paint("0 1 0") + "USE Dot");
  CHECK(picture.at() == kRed);
  CHECK(picture.at(0, 1.5) == kGreen);
  CHECK(picture.at(0, 1.9) == kGreen);
  CHECK(picture.at(0.4, 1.5) == kBlack);
  CHECK(vrml1("Switch { DEF Blue" + paint("0 0 1") + "} USE Blue Sphere {}").at() == kBlue);
  CHECK(vrml1("LOD { range [ 5 ] Sphere {} Group {" + paint("0 0 1") + "Cube {} } }").at() == kBlue);
}

TEST_CASE("VRML 1.0: materials are bound to faces, vertices and parts, and cycle") {
  const auto faces = [](const std::string& binding, const std::string& fields) {
    const Picture picture = vrml1(kPaints + kTwoSquares + "MaterialBinding { value " + binding + " } IndexedFaceSet {" +
                                  kTwoFaces + fields + "}");
    return std::vector{picture.at(-1), picture.at(1)};
  };
  CHECK(faces("DEFAULT", "materialIndex [ 2, 1 ]") == std::vector{kRed, kRed});
  CHECK(faces("PER_FACE", "materialIndex [ 2, 1 ]") == std::vector{kRed, kGreen});
  CHECK(faces("PER_PART_INDEXED", "materialIndex [ 2, 4 ]") == std::vector{kBlue, kGreen});
  CHECK(faces("PER_VERTEX_INDEXED", "materialIndex [ 2, 2, 2, 2, -1, 0, 0, 0, 0 ]") == std::vector{kBlue, kRed});
  // The middle of each square is on its diagonal from the first corner to the third: points 0 and 2, 1 and 5.
  CHECK(faces("PER_VERTEX", "") == std::vector{Rgb{0.5, 0, 0.5}, Rgb{0, 0.5, 0.5}});

  const std::string by_part = kPaints + "MaterialBinding { value PER_PART } ";
  CHECK(vrml1(by_part + "Rotation { rotation 0 1 0 1.5708 } Cube {}").at() == kBlue);  // the left side is the third
  CHECK(vrml1(by_part + "Rotation { rotation 1 0 0 1.5708 } Cylinder {}").at() == kGreen);
  CHECK(vrml1(by_part + "Rotation { rotation 1 0 0 1.5708 } Cylinder { parts ( SIDES | BOTTOM ) }").at() == kBlue);
  CHECK(vrml1(by_part + "Rotation { rotation 1 0 0 -1.5708 } Cone { parts BOTTOM }").at() == kGreen);
}

TEST_CASE("VRML 1.0: faces may differ in any part of their materials") {
  const std::string prelit =
      "Material { diffuseColor 0 0 0 emissiveColor [ 1 0 0, 0 0 1 ] } MaterialBinding { value PER_VERTEX }";
  CHECK(vrml1(prelit + kTwoSquares + "IndexedFaceSet {" + kTwoFaces + "}").at(1) == kBlue);
  const std::string glows =
      "Material { ambientColor 0 0 0 diffuseColor 0 0.001 0 emissiveColor [ 1 0 0, 0 0 1 ] } " + kTwoSquares;
  const Picture picture = vrml1(glows + "MaterialBinding { value PER_FACE } IndexedFaceSet {" + kTwoFaces + "}");
  CHECK(picture.at(-1) == kRed);
  CHECK(picture.at(1) == kBlue);
  CHECK(vrml1(glows + "MaterialBinding { value PER_VERTEX } IndexedFaceSet {" + kTwoFaces + "}", "averaged").at(1) ==
        Rgb{0.5, 0, 0.5});
}

TEST_CASE("VRML 1.0: ShapeHints cull only ordered solids, and normals are used where there are enough") {
  const auto left = [](const std::string& state, const std::string& fields = "coordIndex [ 3, 2, 1, 0 ]") {
    return vrml1(paint("1 1 1") + kTwoSquares + state + "IndexedFaceSet {" + fields + "}").at(-1);
  };
  CHECK(left("") == kWhite);
  CHECK(left("ShapeHints { shapeType SOLID }") == kWhite);
  CHECK(left("ShapeHints { shapeType SOLID vertexOrdering CLOCKWISE }") == kWhite);
  const std::string tilted = "Normal { vector [ 0 0.8 0.6, 0 0.6 0.8 ] }";
  CHECK(left(tilted) == kWhite);
  CHECK(left(tilted + "NormalBinding { value OVERALL }") == grey(0.6));
  CHECK(left(tilted + "NormalBinding { value PER_FACE_INDEXED }", kTwoFaces + "normalIndex [ 1, 0 ]") == grey(0.8));
  CHECK(left(tilted, "coordIndex [ 0, 1, 2, 3 ] normalIndex [ 1, 1, 1, 1 ]") == grey(0.8));
  CHECK(left("Cube { width 0.5 } ShapeHints { shapeType SOLID vertexOrdering COUNTERCLOCKWISE }") == kBlack);
}

TEST_CASE("VRML 1.0: lines and points show their diffuse colours") {
  const auto lines = [](const std::string& binding) {
    const Picture picture = vrml1(kPaints + kTwoSquares + "MaterialBinding { value " + binding +
                                  " } IndexedLineSet { coordIndex [ 0, 1, 4, -1, 3, 2 ] }");
    return std::vector{picture.at(-1, -1), picture.at(1, -1), picture.at(-1, 1)};
  };
  CHECK(lines("OVERALL") == std::vector{kRed, kRed, kRed});
  CHECK(lines("PER_FACE") == std::vector{kRed, kRed, kGreen});
  CHECK(lines("PER_PART") == std::vector{kRed, kGreen, kBlue});
  const Picture points =
      vrml1(kPaints + kTwoSquares + "MaterialBinding { value PER_VERTEX } PointSet { startIndex 1 numPoints 2 }");
  CHECK(std::vector{points.at(-2, -1), points.at(0, -1), points.at(0, 1), points.at(-2, 1)} ==
        std::vector{kBlack, kGreen, kBlue, kBlack});
}

TEST_CASE("VRML 1.0: a light shines on what follows it in its Separator, from where it stands") {
  const std::string cube = " Cube { width 1 } Translation { translation 1.5 0 0 } ";
  const Picture picture =
      vrml1(paint("0.4 0.4 0.4") + "Translation { translation -1.5 0 0 } Separator {" + cube +
            "TransformSeparator { Translation { translation 0 0 500 } PointLight { color 1 0 0 } }" + cube +
            "} Separator { DirectionalLight {} } Translation { translation 3 0 0 }" + cube);
  CHECK(picture.at(-1.5) == grey(0.4));
  CHECK(picture.at() == Rgb{0.8, 0.4, 0.4});
  CHECK(picture.at(1.5) == grey(0.4));
}

TEST_CASE("VRML 1.0: a texture multiplies the whole colour, and its transformations add up") {
  const std::string texture =
      "Material { ambientColor 1 1 1 diffuseColor 0.3 0.3 0.3 } Texture2 { image 2 1 3 0xFF0000 0x0000FF }";
  CHECK(vrml1(texture + "Cube {}").at(-0.5) == Rgb{0.5, 0, 0});
  CHECK(vrml1(texture + "Texture2Transform { translation 0.25 0 } Texture2Transform { translation 0.25 0 } Cube {}")
            .at(-0.5) == Rgb{0, 0, 0.5});
  CHECK(vrml1(texture + "Texture2 {} Cube {}").at(-0.5) == grey(0.5));
}

TEST_CASE("VRML 1.0: text and cameras are those of the equal X3D") {
  const auto pixels = [](const std::string& file) {
    return render(parse_scene(file), {.width = 40, .height = 30}).pixels;
  };
  const auto shown = pixels("#VRML V1.0 ascii\nTranslation { translation 0 0 4 } PerspectiveCamera { heightAngle 1 }" +
                            paint("1 0 0") +
                            "Translation { translation 0 0 -4 } FontStyle { size 2 family SANS style (BOLD|ITALIC) }"
                            "AsciiText { string [ \"ab\", \"c\" ] spacing 0.8 justification CENTER width [ 0, 3 ] }");
  CHECK(std::ranges::max(shown) > 200);
  CHECK(shown == pixels(classic_file("Viewpoint { position 0 0 5 fieldOfView 1 } Shape { appearance Appearance { "
                                     "material Material { diffuseColor 1 0 0 } }"
                                     "geometry Text { string [ \"ab\" \"c\" ] length [ 0 3 ] fontStyle FontStyle { "
                                     "size 2 spacing 0.8 family \"SANS\""
                                     "style \"BOLDITALIC\" justify \"MIDDLE\" } } }")));
}

TEST_CASE("VRML 1.0: a WWWInline inherits the state, and lets none out") {
  const TempDir folder;
  folder.write("parts/cube.wrl", "#VRML V1.0 ascii\nCube { width 1 }" + paint("0 0 1"));
  folder.write("green.ppm", std::string("P6 1 1 255 \0\xFF\0", 14));
  const std::string next = " WWWInline { name parts/cube.wrl } Translation { translation 1.5 0 0 } ";
  const Picture picture(
      load_scene(folder.write("main.wrl", kVrml1Start + "Translation { translation -1.5 0 0 }" + next + paint("1 1 0") +
                                              next + "Texture2 { filename \"green.ppm\" }" + next)));
  CHECK(std::vector{picture.at(-1.5), picture.at(), picture.at(1.5)} == std::vector{grey(0.84), Rgb{1, 1, 0}, kGreen});
  CHECK(Picture(classic_scene(kStraightOn + "Inline { url \"" + folder / "parts/cube.wrl" + "\" }")).at() ==
        grey(0.84));
}

TEST_CASE("VRML 1.0: what is not understood is named") {
  vrml1("Cube { widht 1 }",
        "scene:3: warning: Cube has no field 'widht' in VRML 1.0, so it is ignored; did you mean 'width'");
  vrml1("Cube {} Teapot { size 2 } Teapot {}", "'Teapot'");
  vrml1("Cube {} SpinGroup { Cone {} }", "with the shapes inside it");
  vrml1("Texture2 { filename 1t.png } Cube {}", "cannot read '1t.png'");
  vrml1("Cube {} USE Nothing", "no DEF before it");
  vrml1("DEF A Group { Cube {} USE A }", "inside the node that it names");
  vrml1("ShapeHints { shapeType HOLLOW }" + kTwoSquares + "IndexedFaceSet {" + kTwoFaces + "}", "'HOLLOW' is not");
  CHECK(vrml1("Cube {} Background { skyColor 0 0 1 }", "read as X3D's").at(2, 2) == kBlue);
  CHECK(vrml1("Cube {} DEF BackgroundColor Info { string \"0 1 0\" }").at(2, 2) == kGreen);
}

}  // namespace x3drender::test
