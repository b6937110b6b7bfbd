// Pictures that disappoint: framing avoids some, and the others say why.
#include "pipeline/option_text.hpp"
#include "support/catch.hpp"
#include "support/classic.hpp"
#include "x3drender/render.hpp"

namespace x3drender::test {
namespace {

constexpr int kSide = 64;

Frame frame_of(const std::string& nodes, RenderOptions options = {}) {
  options.width = options.height = kSide;
  return Renderer({.threads = 1}).render(classic_scene(nodes), options);
}

std::string said(const Frame& frame) {
  std::string text;
  for (const Diagnostic& remark : frame.diagnostics) text += remark.text() + "\n";
  return text;
}

/// The share of the pixels that differ from the first.
double drawn_share(const Frame& frame) {
  const std::vector<uint8_t>& pixels = frame.image.pixels;
  int count = 0;
  for (size_t i = 0; i < pixels.size(); i += 3) count += std::equal(&pixels[0], &pixels[3], &pixels[i]) ? 0 : 1;
  return count / double{kSide * kSide};
}

std::string lit(const std::string& geometry, const std::string& material = "") {
  return " Shape { appearance Appearance { material Material { " + material + " } } geometry " + geometry + " } ";
}

std::string under(const std::string& fields, const std::string& nodes) {
  return " Transform { " + fields + " children [ " + nodes + " ] } ";
}

const std::string kBall = "Sphere { radius 3 }";
const std::string kCorners = "coord Coordinate { point [ -2 -2 0, 2 -2 0, 2 2 0, -2 2 0, 0 0 3 ] }";
const std::string kCard = "IndexedFaceSet { coordIndex [ 0 1 2 3 ] " + kCorners + " }";
const std::string kLoop = "IndexedLineSet { coordIndex [ 0 1 2 3 0 ] " + kCorners + " }";
const std::string kPyramid = "coordIndex [ 3 2 1 0 -1 0 1 4 -1 1 2 4 -1 2 3 4 -1 3 0 4 ] " + kCorners;
const RenderOptions kFitted{.camera = {.fit = Fit::kAlways}};

}  // namespace

TEST_CASE("a picture of one colour names its cause, and the remedy that it gives works") {
  const RenderOptions on_white{.background = Color{1, 1, 1, 1}};
  struct Case {
    std::string nodes, cause, remedy;
    RenderOptions remedied;
    Severity severity = Severity::kNote;  // so that --strict passes a valid file that draws something
  };
  const std::vector<Case> cases{
      {"NavigationInfo { headlight FALSE }" + lit(kBall), "headlight is off", "--headlight on", {.headlight = true}},
      {lit(kBall, "diffuseColor 0.02 0.02 0"), "black, on a black", "--background 1,1,1", on_white},
      {"Background { skyColor 1 1 1 } Shape { geometry Box {} }",
       "colour of the background",
       "--background",
       {.background = Color{0, 0, 0, 1}}},
      {lit(kLoop, "diffuseColor 1 1 0"), "emissiveColor", "--background 1,1,1", on_white},
      {lit("IndexedFaceSet { coordIndex [ 0 1 2 ] normalPerVertex FALSE normal Normal { vector 0 0 -1 } " + kCorners +
           "}"),
       "normals",
       "--style hidden-line",
       {.style = Style::kHiddenLine}},
      {"Fog { color 0 0 0 visibilityRange 5 }" + lit("Box {}"), "fog", "--fit always", kFitted},
      {"Shape { geometry Box { size 30 30 30 solid FALSE } }", "inside a shape", "--fit always", kFitted},
      {lit("Box { size 0.2 0.2 0.2 }"), "speck", "--fit always", kFitted},
      {lit("Sphere { radius 30 }"), "inside a solid", "--two-sided", {.two_sided = true}, Severity::kWarning},
      {under("rotation 0 1 0 3", lit(kCard)),
       "faces face away",
       "--two-sided",
       {.two_sided = true},
       Severity::kWarning},
      {under("translation 0 0 20", lit(kBall)), "camera faces away", "--fit always", kFitted, Severity::kWarning},
      {"NavigationInfo { visibilityLimit 2 }" + lit(kBall), "far plane", "--fit always", kFitted, Severity::kWarning},
  };
  const Pipeline pipeline = GENERATE(Pipeline::kFast, Pipeline::kReference);
  for (const Case& each : cases) {
    CAPTURE(each.nodes);
    const Frame frame = frame_of("Viewpoint {}" + each.nodes, {.pipeline = pipeline});
    REQUIRE(frame.diagnostics.size() == 1);
    CHECK_THAT(said(frame), contains(each.cause) && contains(each.remedy));
    CHECK(frame.diagnostics[0].severity == each.severity);
    if (pipeline == Pipeline::kReference) continue;
    const Frame remedied = frame_of("Viewpoint {}" + each.nodes, each.remedied);
    CHECK(drawn_share(remedied) > 0.02);
    CHECK_THAT(said(remedied), !contains("picture") && !contains("in view"));
  }
}

TEST_CASE("clear shapes are not taken for black ones") {
  CHECK_THAT(said(frame_of(lit(kBall, "transparency 1"))), contains("are transparent"));
}

TEST_CASE("a few bright spots do not hide that the rest is black on black") {
  const std::string spots = "Shape { geometry PointSet { " + kCorners + " } }";
  CHECK_THAT(said(frame_of(lit(kCard, "diffuseColor 0 0 0") + spots)),
             contains("nearly one colour: the shapes are black"));
}

TEST_CASE("a sound picture gets no remark, however sparse or dark") {
  for (const std::string& nodes :
       {lit(kBall), lit(kLoop, "emissiveColor 1 0 0"), "Shape { geometry PointSet { " + kCorners + " } }",
        "Background { skyColor 0 0 1 }" + lit(kBall, "diffuseColor 0 0 0"), lit("IndexedFaceSet { " + kPyramid + " }"),
        under("scale -1 1 1", lit("IndexedFaceSet { " + kPyramid + " }")),
        under("scale 20 20 20 translation 0 0 -20", lit("IndexedFaceSet { ccw FALSE " + kPyramid + " }")) +
            lit(kBall)}) {
    CHECK(said(frame_of("Viewpoint {}" + nodes)).empty());
  }
}

TEST_CASE("a closed solid that is inside out gets a note, and --two-sided draws it as it was meant") {
  const std::string wrong = lit("IndexedFaceSet { ccw FALSE " + kPyramid + " }");
  CHECK_THAT(said(frame_of(wrong)),
             contains("scene.x3dv:2: note:") && contains("inside out") && contains("--two-sided"));
  const Frame mended = frame_of(wrong, {.two_sided = true});
  CHECK(mended.diagnostics.empty());
  CHECK(mended.image == frame_of(lit("IndexedFaceSet { " + kPyramid + " }")).image);
  const std::string bowl =
      "IndexedFaceSet { coordIndex [ 0 1 4 -1 1 2 4 -1 2 3 4 -1 3 0 4 ] ccw FALSE " + kCorners + " }";
  CHECK(said(frame_of("Viewpoint {}" + under("rotation 0 1 0 3", lit(bowl)))).empty());
}

TEST_CASE("the options for lines, points and the headlight do what the scene's own fields would") {
  const Pipeline pipeline = GENERATE(Pipeline::kFast, Pipeline::kReference);
  const auto picture = [&](const std::string& properties, RenderOptions options) {
    options.pipeline = pipeline;
    const std::string start = "Shape { appearance Appearance { " + properties + " } geometry ";
    return frame_of(start + kLoop + "}" + start + "PointSet { " + kCorners + " } }", options).image;
  };
  const std::string own =
      "lineProperties LineProperties { linewidthScaleFactor 3 } "
      "pointProperties PointProperties { pointSizeScaleFactor 7 pointSizeMaxValue 7 }";
  CHECK(picture("", {.line_width = 3, .point_size = 7}) == picture(own, {}));
  CHECK(picture(own, {.line_width = 9, .point_size = 2}) == picture(own, {}));
  CHECK_FALSE(picture("", {}) == picture(own, {}));
  const std::string lamp = "DirectionalLight { direction 1 0 0 }" + lit(kBall);
  CHECK(frame_of(lamp, {.pipeline = pipeline, .headlight = false}).image ==
        frame_of("NavigationInfo { headlight FALSE }" + lamp, {.pipeline = pipeline}).image);
  CHECK_THROWS_AS(picture("", {.line_width = 0}), UsageError);
}

TEST_CASE("they are named in a batch's records only when given") {
  CHECK(pipeline::option_text({}) == "-w 800 -h 600");
  CHECK(pipeline::option_text({.two_sided = true, .headlight = false, .line_width = 2.5, .point_size = 3}) ==
        "-w 800 -h 600 --two-sided --headlight off --line-width 2.5 --point-size 3");
}

TEST_CASE("framing is not led off by strays or by what cannot be seen") {
  const std::string model = under("rotation 1 1 0 0.7", lit("Box { size 20 20 20 }"));
  const auto points = [](const std::string& list) {
    return "Shape { geometry PointSet { coord Coordinate { point [ " + list + " ] } } }";
  };
  const Image alone = frame_of(model).image;
  for (const std::string& stray :
       {points("40000 0 0"), points("4000 0 0, -9e6 1 1, 0 0 7000"), under("translation 0 5000 0", lit("Sphere {}"))}) {
    const Frame frame = frame_of(model + stray);
    CHECK(frame.image == alone);
    CHECK_THAT(said(frame), contains("framing leaves them out"));
  }
  CHECK(frame_of(model + under("translation 900 0 0", lit("Box { size 500 500 500 }", "transparency 1"))).image ==
        alone);

  std::string cloud;
  for (int i = 0; i < 64; ++i)
    cloud += std::to_string(i % 4) + " " + std::to_string(i / 4 % 4) + " " + std::to_string(i / 16) + ", ";
  CHECK(frame_of(points(cloud + "1e5 0 0"), kFitted).image == frame_of(points(cloud), kFitted).image);
}

TEST_CASE("a wide floor, or a far thing as large as the rest, is no stray") {
  CHECK(frame_of(lit("Sphere {}") + lit("Box { size 300 1 300 }")).bounds.max.x == 150);
  CHECK(frame_of(lit("Box {}") + under("translation 1000 0 0", lit("Box {}"))).bounds.max.x == 1001);
}

TEST_CASE("a flat scene is framed from a side where it can be seen, unless a direction was chosen") {
  for (const char* size : {"1", "50"}) {
    for (const char* turn :
         {"1 0 0 1.5708", "1 0 0 -1.5708", "0 1 0 1.5708", "0 1 0 -1.5708", "1 1 0 1.55", "0 1 0 3.1416"}) {
      CAPTURE(size, turn);
      const std::string nodes =
          under(std::string("rotation ") + turn + " scale " + size + " " + size + " 1", lit(kCard));
      CHECK(drawn_share(frame_of(nodes)) > 0.3);
      CHECK(drawn_share(frame_of(nodes, {.camera = {.view = Side::kFront}})) < 0.05);
    }
  }
  CHECK(frame_of(under("scale 50 50 1", lit(kCard))).image ==
        frame_of(under("scale 50 50 1", lit(kCard)), {.camera = {.view = Side::kFront}}).image);
}

TEST_CASE("framing does not lose the scene in fog, and leaves a light fog alone") {
  const std::string model = lit("Sphere { radius 100 }", "diffuseColor 1 0 0");
  const Frame thick = frame_of("Fog { color 0 0 1 visibilityRange 50 }" + model);
  CHECK(thick.image.at(kSide / 2, kSide / 2)[0] > 190);
  CHECK_THAT(said(thick), contains("thinned"));
  const Frame light = frame_of("Fog { color 0 0 1 visibilityRange 500 }" + model);
  const double distance = light.camera.lens.target_distance - 100;
  CHECK(light.image.at(kSide / 2, kSide / 2)[2] == Approx(255 * distance / 500).margin(2));
}

TEST_CASE("viewAll frames the scene along its viewpoint's direction") {
  const std::string node = GENERATE("Viewpoint", "OrthoViewpoint");
  const std::string model = under("translation 50 9 0", lit("Cone {}"));
  const Frame all = frame_of(node + "{ orientation 0 1 0 2 viewAll TRUE }" + model);
  CHECK(drawn_share(all) > 0.2);
  CHECK(all.image == frame_of(node + "{ orientation 0 1 0 2 }" + model, kFitted).image);
}

TEST_CASE("a face set's points are drawn only if nothing else is") {
  const std::string faceless = "Shape { geometry IndexedFaceSet { " + kCorners + " } }";
  const RenderOptions small{.width = kSide, .height = kSide};
  const Scene cloud = classic_scene(faceless), mixed = classic_scene(faceless + lit("Box {}"));
  CHECK(render(cloud, small) == frame_of("Shape { geometry PointSet { " + kCorners + " } }").image);
  CHECK(cloud.warnings().size() == 1);
  CHECK(render(mixed, small) == frame_of(lit("Box {}")).image);
  CHECK(mixed.warnings().empty());
}

}  // namespace x3drender::test
