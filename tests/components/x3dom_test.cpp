#include "picture.hpp"

namespace x3drender::test {

TEST_CASE("a MatrixTransform has its translation in the 13th to 15th numbers") {
  const auto under = [](const std::string& matrix) {
    return classic_scene(kStraightOn + "MatrixTransform { matrix " + matrix + " children" + square("") + "}");
  };
  const Picture picture(under("0 0.5 0 0  -0.1 0 0 0  0 0 1 0  1 0 0 1"));
  CHECK(std::vector{picture.at(1, 0.9), picture.at(1, 1.1), picture.at(0.7, 0)} == std::vector{kWhite, kBlack, kBlack});
  CHECK(Picture(under("0.5 0 0 1  0 0.5 0 0  0 0 1 0  0 0 0 1"), "transpose it").at() == kWhite);
}

TEST_CASE("a CommonSurfaceShader takes the place of the material") {
  const std::string shader =
      "material Material {} shaders CommonSurfaceShader { diffuseFactor 1 0.5 0 emissiveFactor 0 0 0.4 ";
  CHECK(Picture(square(shader + "alphaFactor 0.5 }")).at() == Rgb{0.5, 0.25, 0.2});
  const std::string grey_texel = "PixelTexture { image 1 1 3 0x666666 }";
  CHECK(Picture(square(shader + "diffuseTexture " + grey_texel + "}")).at() == Rgb{0.4, 0.2, 0.4});
  CHECK(Picture(square(shader + "emissiveTexture SurfaceShaderTexture { texture " + grey_texel + "} }")).at() ==
        Rgb{1, 0.5, 0.16});
}

TEST_CASE("a page shows behind its scene, and binds an inlined viewpoint and background if it has none") {
  const TempDir folder;
  const std::string model =
      "Transform { translation 100 0 0 children [" + kStraightOn +
      "Shape { appearance Appearance { material UnlitMaterial { emissiveColor 1 0 0 } } geometry Box {} } ] }";
  folder.write("bare.x3dv", classic_file(model));
  folder.write("green.x3dv", classic_file(model + "Background { skyColor 0 1 0 }"));
  const auto page = [&](const std::string& nodes) {
    const Picture picture(load_scene(folder.write("page.html", "<body><x3d><scene>" + nodes + "</scene></x3d>")));
    return std::vector{picture.at(), picture.at(2, 2)};
  };
  CHECK(page("<inline url=bare.x3dv></inline>") == std::vector{kRed, kWhite});
  CHECK(page("<inline url=green.x3dv></inline>") == std::vector{kRed, kGreen});
  CHECK(page("<inline url=green.x3dv></inline><background skyColor=blue></background>") == std::vector{kRed, kBlue});
}

TEST_CASE("a page's URL can name the viewpoint, and nothing hides inside one") {
  const TempDir folder;
  folder.write("a.x3dv", classic_file("Viewpoint { position 99 0 0 } DEF B " + kStraightOn + square("")));
  CHECK(Picture(load_scene(folder.write("page.html", "<x3d-canvas src=a.x3dv#B>"))).at() == kWhite);
  Picture(classic_scene("Viewpoint { Shape {} }" + square("")), "Shape cannot be inside a viewpoint");
}

}  // namespace x3drender::test
