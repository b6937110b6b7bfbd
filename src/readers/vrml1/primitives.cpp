// Cone, Cube, Cylinder, Sphere and AsciiText.
#include "readers/vrml1/shapes.hpp"

namespace x3drender::readers::vrml1 {

void Shapes::add_round_solid(Use& use, Type type) {
  const Statement& node = use.node;
  const bool is_cone = type == Type::kCone;
  // In the order in which they take materials.
  constexpr std::array<std::string_view, 3> kConeParts{"side", "bottom"}, kCylinderParts{"side", "top", "bottom"};
  const std::span<const std::string_view> parts =
      std::span(is_cone ? kConeParts : kCylinderParts).first(is_cone ? 2 : 3);
  const unsigned all = is_cone ? 0b11 : 0b111;
  const unsigned shown = is_cone ? translation_.mask(&node, "parts", {"SIDES", "BOTTOM"}, all)
                                 : translation_.mask(&node, "parts", {"SIDES", "TOP", "BOTTOM"}, all);
  const auto add = [&](unsigned drawn, size_t material) {
    if (drawn == 0) return;
    add_shape(use, drawn, material, true, [&] {
      Draft solid = translation_.draft(is_cone ? "Cone" : "Cylinder", node);
      solid.copy(node, is_cone ? "bottomRadius" : "radius").copy(node, "height");
      for (size_t i = 0; i < parts.size(); ++i) {
        if ((drawn >> i & 1) == 0) solid.flag(parts[i], false);
      }
      if (shown != all) solid.flag("solid", false);
      return solid.done();
    });
  };
  if (material_binding(use.state).per != Binding::Per::kPart) return add(shown, 0);
  for (size_t i = 0; i < parts.size(); ++i) add(shown & 1U << i, i % appearances_.materials(use.state).size());
}

void Shapes::add_cube(Use& use) {
  const Statement& node = use.node;
  const Vec3 size{translation_.number(&node, "width", 2), translation_.number(&node, "height", 2),
                  translation_.number(&node, "depth", 2)};
  const Binding::Per per = material_binding(use.state).per;
  if (per != Binding::Per::kPart && per != Binding::Per::kFace) {
    return add_shape(use, 0, 0, true, [&] {
      return translation_.draft("Box", node).numbers("size", {size.x, size.y, size.z}).done();
    });
  }
  // Front, back, left, right, top and bottom, each from the lower left of its texture, as corners of a box.
  constexpr int kSides[6][4] = {{4, 5, 7, 6}, {1, 0, 2, 3}, {0, 4, 6, 2}, {5, 1, 3, 7}, {6, 7, 3, 2}, {0, 1, 5, 4}};
  const Box3 box{size / -2, size / 2};
  for (size_t side = 0; side < std::size(kSides); ++side) {
    add_shape(use, 1 + side, side % appearances_.materials(use.state).size(), true, [&] {
      std::vector<double> points;
      for (const int corner : kSides[side])
        points.insert(points.end(), {box.corner(corner).x, box.corner(corner).y, box.corner(corner).z});
      return translation_.draft("QuadSet", node)
          .child("coord", translation_.draft("Coordinate", node).value("point", translation_.made(points, node)).done())
          .child("texCoord", translation_.draft("TextureCoordinate", node).text("point", "0 0 1 0 1 1 0 1").done())
          .done();
    });
  }
}

void Shapes::add_sphere(Use& use) {
  add_shape(use, 0, 0, true, [&] { return translation_.draft("Sphere", use.node).copy(use.node, "radius").done(); });
}

void Shapes::add_text(Use& use) {
  constexpr std::string_view kFamilies[] = {R"("SERIF")", R"("SANS")", R"("TYPEWRITER")"};
  constexpr std::string_view kStyles[] = {R"("PLAIN")", R"("BOLD")", R"("ITALIC")", R"("BOLDITALIC")"};
  constexpr std::string_view kJustifications[] = {R"("BEGIN")", R"("MIDDLE")", R"("END")"};
  const Statement& node = use.node;
  const Statement* font = use.state.font_style;
  add_shape(use, 0, 0, true, [&] {
    Draft style = translation_.draft("FontStyle", font != nullptr ? *font : node);
    style.numbers("size", {translation_.number(font, "size", 10)})
        .text("family", kFamilies[translation_.choice(font, "family", {"SERIF", "SANS", "TYPEWRITER"})])
        .text("style", kStyles[translation_.mask(font, "style", {"BOLD", "ITALIC"}, 0)])
        .text("justify", kJustifications[translation_.choice(&node, "justification", {"LEFT", "CENTER", "RIGHT"})])
        .copy(node, "spacing");
    return translation_.draft("Text", node)
        .value("string", translation_.strings(node, "string"))
        .copy(node, "width", "length")
        .child("fontStyle", style.done())
        .done();
  });
}

}  // namespace x3drender::readers::vrml1
