#include "components/picture.hpp"
#include "support/bytes.hpp"

namespace x3drender::test {
namespace {

/// A folder with "m.gif": red for 0.1 s, green for 0.19 s, and white for the 0.1 s that no delay stands for.
struct Cinema : TempDir {
  Cinema() {
    write("m.gif", gif_file(1, 1, {{"0"}, {.indices = "1", .centiseconds = 19}, {.indices = "3", .centiseconds = 0}}));
  }

  Scene scene(const std::string& fields, const std::string& more = "", const Limits& limits = {}) const {
    const std::string movie =
        "texture DEF M MovieTexture { textureProperties TextureProperties { "
        "magnificationFilter \"NEAREST_PIXEL\" } " +
        fields + " }";
    return parse_scene("#X3D V4.0 utf8\n" + square(movie) + kStraightOn + more, *this / "s.x3dv", {.limits = limits});
  }
};

/// A letter for each of `columns` pixels across the square at each time: r, g, b, w, or k for black.
std::string frames_at(const Scene& scene, std::initializer_list<double> times, int columns = 1) {
  std::string letters;
  for (const double time : times) {
    const Image image =
        render(scene, {.width = columns, .height = columns, .ssaa = 1, .time = time, .camera = {.fit = Fit::kNever}},
               {.threads = 1});
    if (columns > 1 && !letters.empty()) letters += ' ';
    for (int x = 0; x < columns; ++x) {
      const uint8_t* pixel = image.at(x, 0);
      letters += "kbg?r??w"[pixel[0] / 128 * 4 + pixel[1] / 128 * 2 + pixel[2] / 128];
    }
  }
  return letters;
}

}  // namespace

TEST_CASE("a MovieTexture shows the frame for the scene's time") {
  const auto [fields, expected] = GENERATE(table<std::string, std::string>({
      {"", "rrgwwww"},
      {"loop TRUE", "rrgwrgw"},
      {"loop TRUE speed 2", "rgggrwg"},
      {"speed -1", "wwgrrrr"},
      {"speed -1 startTime 9", "wwwwwww"},
      {"startTime 0.3", "rrrrrgw"},
      {"loop TRUE stopTime 0.2", "rrggggg"},
      {"loop TRUE pauseTime 0.3", "rrgwwww"},
      {"loop TRUE speed 0", "rrrrrrr"},
      {"loop TRUE enabled FALSE", "rrrrrrr"},
  }));
  CAPTURE(fields);
  const Cinema cinema;
  const Scene scene = cinema.scene("url \"m.gif\" " + fields);
  CHECK(frames_at(scene, {0, 0.09, 0.1, 0.29, 0.39, 0.55, 0.7}) == expected);
  CHECK(scene.is_animated() == (expected != "rrrrrrr"));
  CHECK(scene.warnings().empty());
}

TEST_CASE("a GIF's frames are disposed of as it says, in whatever order they are drawn") {
  const Cinema cinema;
  cinema.write("d.gif", gif_file(3, 1,
                                 {{.indices = "000", .width = 3},
                                  {.indices = "1", .disposal = 3},
                                  {.indices = "3", .left = 1, .disposal = 2},
                                  {.indices = "311", .left = 1, .width = 3, .transparent = 3}}));
  CHECK(frames_at(cinema.scene("url \"d.gif\""), {0, 0.1, 0.2, 0.3}, 3) == "rrr grr rwr rbg");
  CHECK(frames_at(cinema.scene("url \"d.gif\""), {0.3, 0.1, 0, 0.2}, 3) == "rbg grr rrr rwr");
}

TEST_CASE("a route starts a MovieTexture, and its events reach other nodes") {
  const Cinema cinema;
  const Scene started =
      cinema.scene("url \"m.gif\"", "DEF T TimeSensor { startTime 5 } ROUTE T.cycleTime TO M.startTime");
  CHECK(frames_at(started, {0.15, 5.15, 6}) == "rgw");
  CHECK_FALSE(cinema.scene("url \"m.gif\"", "DEF T TouchSensor {} ROUTE T.touchTime TO M.startTime").is_animated());
  const std::string cover =
      "DEF C Transform { translation 0 0 1 children" + square("texture" + texel("0x0000FFFF")) + "}";
  CHECK(frames_at(cinema.scene("url \"m.gif\"", cover + "ROUTE M.isActive TO C.visible"), {0.38, 0.4}) == "bw");
}

TEST_CASE("a MovieTexture passes over a video, and takes a still as one frame") {
  const Cinema cinema;
  cinema.write("v.mpg", big(4, {0x1BA, 0}));
  cinema.write("still.gif", gif_file(1, 1, {{"1"}}));
  const Scene scene = cinema.scene(R"(url [ "v.mpg" "still.gif" ] loop TRUE)");
  CHECK(Picture(scene).at() == kGreen);
  CHECK_FALSE(scene.is_animated());
  CHECK(Picture(cinema.scene("url \"v.mpg\""), "an MPEG video, which is not played").at() == kWhite);
  Picture(cinema.scene("url \"" + source_path("tools/fuzz/seeds/picture-animated.webp") + "\""),
          "only a GIF is played");
}

TEST_CASE("a movie's frames count against the limit on texture pixels") {
  const Cinema cinema;
  const auto within = [&](uint64_t pixels) { return cinema.scene("url \"m.gif\"", "", {.texture_pixels = pixels}); };
  CHECK(frames_at(within(2051), {0.1, 1, 0.1, 1}) == "gwgw");
  CHECK(frames_at(within(2050), {0.1}) == "g");
  CHECK_THROWS_AS(frames_at(within(2050), {1}), LimitError);
  CHECK_THROWS_AS(frames_at(within(2048), {0}), LimitError);
}

TEST_CASE("what is left of a picture gets one warning, and gives way to a whole one") {
  const Cinema cinema;
  const std::string whole = gif_file(1, 3, {{"110"}});
  cinema.write("cut.gif", whole.substr(0, whole.size() - 4));
  const std::string again = square("texture ImageTexture { url \"cut.gif\" repeatS FALSE }");
  CHECK(Picture(cinema.scene("url \"cut.gif\"", again), "cut.gif: the picture is damaged (it is cut short)").at() ==
        kGreen);
  CHECK(Picture(cinema.scene(R"(url [ "cut.gif" "m.gif" ])")).at() == kRed);
}

}  // namespace x3drender::test
