#include "x3drender/render.hpp"

#include "cli/workspace.hpp"

namespace x3drender::test {
namespace {

const char* const kSpinningBox =
    "<Viewpoint/><Transform DEF='T'><Shape><Appearance><Material/></Appearance><Box size='5 3 1'/></Shape></Transform>"
    "<TimeSensor DEF='C' loop='true'/><OrientationInterpolator DEF='O' key='0 1' keyValue='1 1 1 0 1 1 1 3'/>"
    "<ROUTE fromNode='C' fromField='fraction_changed' toNode='O' toField='set_fraction'/>"
    "<ROUTE fromNode='O' fromField='value_changed' toNode='T' toField='rotation'/>";

}  // namespace

TEST_CASE("by default the picture is the library's, 800x600, named after the scene, and nothing is printed") {
  const Workspace here;
  const Outcome outcome = here.sh("mkdir sub; cd sub; gzip -c ../box.x3d > ../a.b.x3d.gz; x3drender ../a.b.x3d.gz");
  CHECK(outcome.status == 0);
  CHECK((outcome.out + outcome.err).empty());
  const Image image = load_image(here / "sub/a.b.png");
  CHECK(image.width == 800);
  CHECK(image.height == 600);
  CHECK(image == render(load_scene(here / "box.x3d")));
}

TEST_CASE("the options for sides, the headlight, lines and points are the library's") {
  const Workspace here;
  const std::string points = "<Coordinate point='-2 -2 1 2 -1 1 0 2 1'/>";
  here.write("a.x3d", x3d_file("<Viewpoint/><DirectionalLight/><Shape><Appearance><Material diffuseColor='0.4 0 "
                               "0'/></Appearance><TriangleSet ccw='false'>" +
                               points + "</TriangleSet></Shape><Shape><LineSet vertexCount='2'>" + points +
                               "</LineSet></Shape><Shape><PointSet>" + points + "</PointSet></Shape>"));
  CHECK(here.sh("x3drender a.x3d -w 40 -h 40 --two-sided --headlight off --line-width 2 --point-size 6").status == 0);
  CHECK(load_image(here / "a.png") ==
        render(load_scene(here / "a.x3d"),
               {.width = 40, .height = 40, .two_sided = true, .headlight = false, .line_width = 2, .point_size = 6}));
  for (const char* wrong : {"--headlight yes", "--line-width 0", "--point-size 2000"})
    CHECK(here.sh(std::string("x3drender a.x3d ") + wrong).status == 2);
}

TEST_CASE("the course's flags, standard streams and each format") {
  const Workspace here;
  CHECK_THAT(here.out("x3drender -i box.x3d -o a.png -w 30 -h 20 -p -q -g"), contains("  Shape  (line 1)\n"));
  CHECK(here.out("x3drender render - -o - -w 30 -h20 -g < box.x3d") == read_file(here / "a.png"));
  const Image image = load_image(here / "a.png");
  for (const std::string format : {"jpg", "bmp", "tga", "ppm"}) {
    const std::string expected = encode_image(image, {image_format_named(format)});
    CHECK(here.out("f=a." + format + "; x3drender box.x3d -w 30 -h 20 -o $f; cat $f") == expected);
    CHECK(here.out("x3drender box.x3d -w 30 -h 20 -o b.png --format " + format + "; cat b.png") == expected);
  }
}

TEST_CASE("camera options reach the library, in degrees and with negative numbers") {
  const Workspace here;
  here.out(
      "x3drender box.x3d -w 40 -h 30 --eye -8,1,1 --target=-.5,0,0 --up 0,0,1 --fov 30 --fov-mode horizontal "
      "--move roll:-20 --move push:y,0.1,0 --background 0,0.5,1 --ssaa 3 --shading flat --depth z.png");
  RenderOptions options{
      .width = 40, .height = 30, .ssaa = 3, .background = Color{0, 0.5, 1}, .shading = Shading::kFlat, .depth = true};
  options.camera = {.eye = Vec3{-8, 1, 1},
                    .target = Vec3{-0.5, 0, 0},
                    .up = Vec3{0, 0, 1},
                    .fov = radians(30),
                    .fov_mode = FovMode::kHorizontal,
                    .moves = {{Move::Kind::kRoll, {}, radians(-20)}, {Move::Kind::kPush, {0.1, 0}, 0, 1}}};
  Renderer renderer;
  const Frame& frame = renderer.render(load_scene(here / "box.x3d"), options);
  CHECK(load_image(here / "box.png") == frame.image);
  CHECK(load_image(here / "z.png") == frame.depth);
}

TEST_CASE("--msaa reaches the library") {
  const Workspace here;
  here.out("x3drender box.x3d -w 40 -h 30 --eye 3,4,5 --pipeline reference --msaa 8");
  const auto drawn = [&](int samples) {
    return render(load_scene(here / "box.x3d"), {.width = 40,
                                                 .height = 30,
                                                 .camera = {.eye = Vec3{3, 4, 5}},
                                                 .pipeline = Pipeline::kReference,
                                                 .msaa = samples});
  };
  CHECK(load_image(here / "box.png") == drawn(8));
  CHECK_FALSE(load_image(here / "box.png") == drawn(4));
}

TEST_CASE("every thread count and vector target gives the same bytes", "[threads]") {
  const Workspace here;
  const std::string draw =
      "x3drender '" + source_path("scenes/house.x3d") + "' -o - -w 200 -h 150 " +
      GENERATE("", "--projection equirectangular --viewpoint Garden", "--sheet --style hidden-line");
  CHECK_FALSE(here.out("x3drender --simd list").empty());
  here.out(draw + " > a; for n in 1 2 7; do " + draw + " --threads $n | cmp - a; done\n" +
           "for s in $(x3drender --simd list); do " + draw + " --simd $s | cmp - a; done");
}

TEST_CASE("frame k is the still at that time, in files, streams and shards") {
  const Workspace here;
  here.write("spin.x3d", x3d_file(kSpinningBox));
  here.out(R"(draw() { x3drender spin.x3d -w 40 -h 30 "$@"; }
              draw --time 0.25 --frames 3 --fps 8 -o f%03d.ppm
              draw --time 0.5 -o - --format ppm | cmp - f002.ppm
              if cmp -s f001.ppm f002.ppm; then exit 1; fi
              cat f00[012].ppm > all
              draw --time 0.25 --frames 3 --fps 8 -o - --format ppm | cmp - all
              for k in 1 2 3 4; do draw --time 0.25 --frames 3 --fps 8 -o - --format ppm --shard $k/4; done | cmp - all
              draw --frames 2 -p; cmp spin-0000.png spin-0001.png)");
}

TEST_CASE("a turntable starts where the camera stands, and makes one GIF") {
  const Workspace here;
  here.out(R"(draw() { x3drender box.x3d -w 40 -h 30 "$@"; }
              draw --turntable 4 -o t%d.png; draw; cmp box.png t0.png
              draw --turntable 4 -o t.gif)");
  CHECK(read_file(here / "t.gif").starts_with("GIF89a"));
  CHECK(here.names() == std::set<std::string>{"box.png", "box.x3d", "t.gif", "t0.png", "t1.png", "t2.png", "t3.png"});
}

TEST_CASE("what a format cannot hold is named in a warning") {
  const Workspace here;
  const std::string draw = std::string(GENERATE("x3drender box.x3d", "x3drender batch box.x3d -o .")) + " -w 8 -h 8 ";
  here.fails(draw + "--background transparent --format jpg --strict", 3, "a .jpg file cannot be transparent");
  here.fails(draw + "--frames 2 --fps 51 --format gif --strict", 3, "at most 50 frames a second");
  CHECK(here.names() == std::set<std::string>{"box.x3d"});
  here.fails(draw + "--background transparent --format ppm", 0, "a .ppm file cannot be transparent");
  here.out(draw + "--background transparent --frames 2 --fps 50 --format gif --strict");
  here.out(draw + "--background 1,1,1 --frames 2 --fps 51 --format jpg --strict");
}

TEST_CASE("a warning is printed once, and under --strict no picture is written") {
  const Workspace here;
  here.write("odd.x3d", x3d_file("\n<ParticleSystem/><Shape><Box size='90 90 90'/></Shape>"));
  const Outcome outcome = here.sh("x3drender odd.x3d -w 8 -h 8 --frames 3 -o /dev/null --format ppm");
  CHECK(outcome.status == 0);
  CHECK_THAT(outcome.err, contains("odd.x3d:2: warning:") && contains("odd.x3d: note: there is no viewpoint"));
  CHECK(std::count(outcome.err.begin(), outcome.err.end(), '\n') == 2);
  here.fails("x3drender odd.x3d --strict", 3, "--strict");
  CHECK(here.names().size() == 2);
  here.fails("sed -i 's|<ParticleSystem/>||' odd.x3d; x3drender odd.x3d -w 8 -h 8 --strict --stats", 0, "12 triangles");
  here.fails("x3drender odd.x3d -w 8 -h 8 --frames 3 -o odd.gif --stats", 0, "36 triangles");
}

TEST_CASE("the reference pipeline can be chosen, and what it leaves out is a warning") {
  const Workspace here;
  here.write("metal.x3d", x3d_file("<Shape><Appearance><PhysicalMaterial/></Appearance><Box/></Shape>"));
  here.fails("x3drender metal.x3d -w 8 -h 8 --pipeline reference", 0, "metal.x3d:1: warning: the reference pipeline");
  CHECK(load_image(here / "metal.png").at(4, 4)[0] == 255);
  here.fails("x3drender metal.x3d -w 8 -h 8 --pipeline reference --strict", 3, "physical lighting");
  here.fails("x3drender metal.x3d --pipeline slow", 2, "fast, reference");
}

}  // namespace x3drender::test
