// These hold for any ordinary Latin font, since the system's may differ.
#include "geometry/font_library.hpp"
#include "geometry/triangulate.hpp"
#include "geometry/vectors.hpp"
#include "meshes.hpp"
#include "support/files.hpp"
#include "support/program.hpp"

namespace x3drender::test {
namespace {

geometry::Mesh text_mesh(const std::string& fields, const std::string& style = "") {
  return mesh_of("<Text " + fields + "><FontStyle " + style + "/></Text>");
}

Box3 text_box(const std::string& fields, const std::string& style = "") {
  return text_mesh(fields, style).object_bounds;
}

}  // namespace

TEST_CASE("every Latin glyph's triangles cover what its contours enclose") {
  geometry::FontLibrary fonts;
  auto* typeface = fonts.typeface({{GENERATE("serif", "sans-serif", "monospace")}, GENERATE(false, true)});
  REQUIRE(typeface != nullptr);
  for (char32_t character = '!'; character <= '~'; ++character) {
    const geometry::Glyph& glyph = fonts.glyph(*typeface, character);
    double enclosed = 0;
    for (const auto& contour : glyph.font->contours(glyph.number)) enclosed += geometry::ring_area(contour);
    double covered = 0;
    const auto corner = [&](size_t i) { return glyph.outline.points[glyph.outline.triangles[i]]; };
    for (size_t i = 0; i < glyph.outline.triangles.size(); i += 3) {
      covered += std::abs(geometry::turn(corner(i), corner(i + 1), corner(i + 2)));
    }
    INFO(static_cast<char>(character));
    CHECK((covered > 0 && covered == Approx(std::abs(enclosed)).epsilon(1e-3)));
  }
}

TEST_CASE("text starts at the origin, on its baseline, and scales with its size") {
  const Box3 box = text_box("string='\"H\"'");
  CHECK(box.min.y == 0);
  CHECK(box.min.x == Approx(0.05).margin(0.05));
  CHECK(box.max.y == Approx(0.7).margin(0.1));
  check_near(text_box("string='\"H\"'", "size='3'").max, box.max * 3, 1e-6);
  CHECK(text_box(R"(string='"H" "" "H"')", "size='2' spacing='1.5'").min.y == Approx(-6));
  CHECK(text_box(R"(string='"H" "H"')", "topToBottom='false'").max.y == Approx(1 + box.max.y));
}

TEST_CASE("justify moves text by its length and its height") {
  const std::string lines = R"(string='"HH" "HH"' length='4 4')";
  const Vec3 begin = text_box(lines, R"(justify='"BEGIN" "BEGIN"')").max;
  CHECK(begin.y == Approx(-0.1).margin(0.1));
  check_near(text_box(lines, R"(justify='"MIDDLE" "MIDDLE"')").max, begin + Vec3{-2, 1, 0}, 1e-6);
  check_near(text_box(lines, R"(justify='"END" "END"')").max, begin + Vec3{-4, 2, 0}, 1e-6);
  check_near(text_box(lines, R"(justify='"BEGIN" "BEGIN"' leftToRight='false' topToBottom='false')").max,
             begin + Vec3{-4, 2, 0}, 0.1);
}

TEST_CASE("length stretches one line, and maxExtent squeezes all") {
  CHECK(text_box("string='\"HHHHHHHH\"' length='20'").max.x == Approx(20).margin(0.4));
  CHECK(text_box("string='\"HHHHHHHH\"' maxExtent='2'").max.x == Approx(2).margin(0.04));
  CHECK(text_box("string='\"H\"' maxExtent='20'").max == text_box("string='\"H\"'").max);
  CHECK(surface_area(text_mesh(R"(string='"H" "H"' length='8 4' maxExtent='4')")) ==
        Approx(surface_area(text_mesh(R"(string='"H" "H"' length='4 2')"))));
}

TEST_CASE("vertical text runs in columns") {
  const Box3 down = text_box(R"(string='"HHH" "H"')", "horizontal='false'");
  check_near(down.min, {0.1, -2.8, 0}, 0.15);
  check_near(down.max, {1.9, -0.1, 0}, 0.15);
  const Box3 up = text_box(R"(string='"HHH" "H"')", "horizontal='false' leftToRight='false' topToBottom='false'");
  check_near(up.min, down.min + Vec3{-2, 3, 0}, 1e-6);
}

TEST_CASE("family and style choose the font") {
  const auto advance = [](const std::string& letter, const std::string& style) {
    return text_box("string='\"" + letter + "H\"'", style).max.x - text_box("string='\"H\"'", style).max.x;
  };
  const std::string typewriter = R"(family='"No Such Font" "TYPEWRITER"')";
  CHECK(advance("i", typewriter) == Approx(advance("M", typewriter)));
  CHECK(advance("i", "family='\"SANS\"'") < advance("M", "family='\"SANS\"'") / 2);
  CHECK(surface_area(text_mesh("string='\"H\"'", "style='BOLD'")) > 1.2 * surface_area(text_mesh("string='\"H\"'")));
  CHECK(text_box("string='\"l\"'", "family='\"SANS\"' style='ITALIC'").size().x >
        1.5 * text_box("string='\"l\"'", "family='\"SANS\"'").size().x);
}

TEST_CASE("a missing character comes from another font, or is named") {
  CHECK_FALSE(text_mesh("string='\"\u0531\u05D0\"'").indices.empty());  // in DejaVu Sans, not all in its Serif
  CHECK_THAT(build_node("<Text string='\"\U0010FFF0\"'/>").warnings, contains("U+10FFF0"));
  CHECK_THAT(build_node("<Text string='\"a\"'><FontStyle justify='\"LEFT\"'/></Text>").warnings, contains("'LEFT'"));
  CHECK_THROWS_AS(build_node("<Text string='\"long enough\"'/>", {.generated_triangles = 100}), LimitError);
}

TEST_CASE("text is the same in any locale, even where the fonts' settings depend on it") {
  const TempDir folder;
  const std::string settings =
      folder.write("fonts.conf", "<fontconfig><dir>/usr/share/fonts</dir><cachedir>" + folder / "cache" +
                                     "</cachedir><match><test name='lang' compare='contains'><string>ar</string></test>"
                                     "<edit name='family' mode='prepend' binding='strong'><string>DejaVu Sans "
                                     "Mono</string></edit></match></fontconfig>");
  const std::string scene = folder.write("a.x3d", x3d_file("<Shape><Text string='\"Ab \u2713\u2605\"'/></Shape>"));
  const auto picture = [&](const std::string& language) {
    return run({scene, "-o", "-", "-w", "96", "-h", "48"},
               {.environment = {"FONTCONFIG_FILE=" + settings, "FC_LANG=" + language}})
        .out;
  };
  const std::string english = picture("en");
  CHECK((!english.empty() && english == picture("ar")));
}

TEST_CASE("with no font installed, the rest of the scene is drawn, with a warning") {
  const TempDir folder;
  const std::string no_fonts =
      folder.write("fonts.conf", "<fontconfig><cachedir>" + folder / "cache" + "</cachedir></fontconfig>");
  const Outcome outcome = run({source_path("scenes/lettering.x3d"), "-o", folder / "out.png"},
                              {.environment = {"FONTCONFIG_FILE=" + no_fonts}});
  CHECK(outcome.status == 0);
  CHECK_THAT(outcome.err, contains("lettering.x3d:10: warning: Text is left out, because no font was found"));
}

}  // namespace x3drender::test
