// Appearance, and the properties of points, lines and fills that only it holds.
#include <array>
#include <string>

#include "components/shape/materials.hpp"
#include "components/vertex_data.hpp"

namespace x3drender::components {
namespace {

raster::AlphaMode read_alpha_mode(const Node& appearance, Warnings& warnings) {
  const std::string& mode = appearance.text("alphaMode");
  if (mode == "OPAQUE") return raster::AlphaMode::kOpaque;
  if (mode == "MASK") return raster::AlphaMode::kMask;
  if (mode == "BLEND") return raster::AlphaMode::kBlend;
  if (mode != "AUTO") warn_unsupported(warnings, appearance, "alphaMode", mode, "AUTO is used");
  return raster::AlphaMode::kAuto;
}

std::optional<raster::Hatch> read_hatch(const Node& appearance, Warnings& warnings) {
  constexpr uint64_t kLevel = 0xFF, kUpright = 0x0101010101010101, kRising = 0x0102040810204080,
                     kFalling = 0x8040201008040201;
  constexpr std::array<uint64_t, 6> kStyles{kLevel, kUpright, kRising, kFalling, kLevel | kUpright, kRising | kFalling};
  const Node* fill = appearance.child("fillProperties");
  if (fill == nullptr || !fill->flag("hatched")) return std::nullopt;
  const int32_t style = fill->integer("hatchStyle");
  const bool known = style >= 1 && style <= std::ssize(kStyles);
  if (!known) warn_unsupported(warnings, *fill, "hatchStyle", std::to_string(style), "style 1 is used");
  return raster::Hatch{kStyles[known ? style - 1 : 0], color_field(*fill, "hatchColor"), fill->flag("filled")};
}

/// The standard names the patterns and leaves their lengths open.
uint32_t dash_pattern(const Node& properties, Warnings& warnings) {
  constexpr uint32_t kSolid = 0xFFFFFFFF, kDashed = 0x0FFF0FFF, kDotted = 0x33333333, kDashDot = 0x0C3FFFFF,
                     kDashDotDot = 0x18C3FFFF, kStitch = 0x0F0F0F0F, kChain = 0x1F8FFFFF, kHidden = 0x3F3F3F3F,
                     kPhantom = 0x3CF3FFFF, kOther = 0;
  constexpr std::array<uint32_t, 13> kLineTypes{kSolid, kDashed, kDotted, kDashDot, kDashDotDot, kOther,  kOther,
                                                kOther, kStitch, kChain,  kChain,   kHidden,     kPhantom};
  const int32_t type = properties.integer("linetype");
  if (type >= 1 && type <= std::ssize(kLineTypes) && kLineTypes[type - 1] != kOther) return kLineTypes[type - 1];
  warn_unsupported(warnings, properties, "linetype", std::to_string(type), "the line is solid");
  return kSolid;
}

raster::Stroke read_stroke(const Node& appearance, Primitive primitive, Warnings& warnings) {
  raster::Stroke stroke;
  const auto pixels = [largest = double{stroke.max_size}](double size) {
    return static_cast<float>(std::clamp(size, 1.0, largest));
  };
  const Node* lines = appearance.child("lineProperties");
  const Node* points = appearance.child("pointProperties");
  if (primitive == Primitive::kLine && lines != nullptr && lines->flag("applied")) {
    stroke.size = pixels(lines->number("linewidthScaleFactor"));
    stroke.is_sized = lines->number("linewidthScaleFactor") > 0;
    stroke.dashes = dash_pattern(*lines, warnings);
  } else if (primitive == Primitive::kPoint && points != nullptr) {
    const std::span<const double> terms = points->numbers("attenuation");
    for (size_t i = 0; i < 3 && i < terms.size(); ++i) stroke.attenuation[i] = bounded_float(std::max(terms[i], 0.0));
    if (stroke.attenuation == Float3{}) stroke.attenuation[0] = 1;
    stroke.size = bounded_float(std::max(points->number("pointSizeScaleFactor"), 1.0));
    stroke.is_sized = true;
    stroke.min_size = pixels(points->number("pointSizeMinValue"));
    stroke.max_size = std::max(stroke.min_size, pixels(points->number("pointSizeMaxValue")));
  }
  return stroke;
}

/// A shader that we can draw takes the place of the material.
const Node* front_material(const Node& appearance) {
  for (const Node* shader : appearance.children("shaders")) {
    if (shader->behavior<MaterialNode>() != nullptr) return shader;
  }
  return appearance.child("material");
}

/// Without a material node, a shape is unlit and white under its colours and textures.
std::shared_ptr<const raster::Material> build_material(const world::AppearanceRequest& request, const Node* node,
                                                       bool back, const TextureBinding& textures, Warnings& warnings) {
  auto material = std::make_shared<raster::Material>();
  if (node != nullptr) node->behavior<MaterialNode>()->read(*node, {textures, request.lit, back}, *material);
  if (material->layers.empty()) material->layers = textures.layers(request.appearance->child("texture"));
  for (raster::TextureLayer& layer : material->layers) {
    if (request.primitive == Primitive::kPoint) layer.map.coordinates = raster::Coordinates::kPointSprite;
  }
  if (request.primitive == Primitive::kTriangle) material->hatch = read_hatch(*request.appearance, warnings);
  material->alpha_mode = read_alpha_mode(*request.appearance, warnings);
  material->alpha_cutoff = unit_interval(request.appearance->number("alphaCutoff"));
  return material;
}

world::ResolvedAppearance resolve_appearance(const world::AppearanceRequest& request,
                                             const world::TextureStore& textures, Warnings& warnings) {
  const Node& appearance = *request.appearance;
  const TextureBinding binding(appearance, request.coordinates, textures, warnings);
  const Node* front = front_material(appearance);
  world::ResolvedAppearance resolved{build_material(request, front, false, binding, warnings), nullptr,
                                     read_stroke(appearance, request.primitive, warnings)};
  if (request.primitive != Primitive::kTriangle) return resolved;

  const auto has_back = front != nullptr ? front->behavior<MaterialNode>()->has_back : nullptr;
  if (has_back != nullptr && has_back(*front)) {
    resolved.back = build_material(request, front, true, binding, warnings);
  } else if (const Node* back = appearance.child("backMaterial")) {
    resolved.back = build_material(request, back, false, binding, warnings);
  }
  const Node* fill = appearance.child("fillProperties");
  if (fill != nullptr && !fill->flag("filled") && !fill->flag("hatched")) return {};
  return resolved;
}

void list_textures(const Node& appearance, std::vector<world::TextureSource>& sources) {
  for (const Node* member : one_or_many(appearance.child("texture"))) sources.push_back({member});
  for (const Node* material : {front_material(appearance), appearance.child("backMaterial")}) {
    if (material == nullptr) continue;
    for (const std::string_view field : material->behavior<MaterialNode>()->texture_fields) {
      if (const Node* texture = material->child(field)) sources.push_back({texture});
    }
  }
}

/// A plain set is all in the mesh, so shapes that have one can share their resolved appearance.
const Node* coordinates_beyond_mesh(const Node& geometry) {
  const Node* coordinates = child_if_any(geometry, "texCoord");
  return behavior_of<VertexValuesNode>(coordinates) != nullptr ? nullptr : coordinates;
}

constexpr world::AppearanceNode kAppearance{list_textures, coordinates_beyond_mesh, resolve_appearance};

}  // namespace

NodeTable appearance_nodes() {
  static constexpr NodeDefinition kNodes[] = {
      {.names = "Appearance",
       .role = "appearance",
       .fields = {"SFNode [in,out] material;"
                  "SFNode [in,out] backMaterial material;"
                  "SFNode [in,out] texture;"
                  "SFNode [in,out] textureTransform;"
                  "SFString [in,out] alphaMode AUTO;"
                  "SFFloat [in,out] alphaCutoff:share 0.5;"
                  "SFNode [in,out] pointProperties;"
                  "SFNode [in,out] lineProperties;"
                  "SFNode [in,out] fillProperties;"
                  "SFNode [in,out] acousticProperties;"
                  "MFNode [in,out] shaders;"},
       .behaviors = {&kAppearance}},
      {.names = "PointProperties",
       .role = "pointProperties",
       .fields = {"SFFloat [in,out] pointSizeScaleFactor 1;"
                  "SFFloat [in,out] pointSizeMinValue 1;"
                  "SFFloat [in,out] pointSizeMaxValue 1;"
                  "SFVec3f [in,out] attenuation|pointSizeAttenuation 1 0 0;"}},
      {.names = "LineProperties",
       .role = "lineProperties",
       .fields = {"SFBool [in,out] applied true;"
                  "SFInt32 [in,out] linetype 1;"
                  "SFFloat [in,out] linewidthScaleFactor;"}},
      {.names = "FillProperties",
       .role = "fillProperties",
       .fields = {"SFBool [in,out] filled true;"
                  "SFBool [in,out] hatched true;"
                  "SFColor [in,out] hatchColor 1 1 1;"
                  "SFInt32 [in,out] hatchStyle 1;"}},
      {.names = "AcousticProperties", .role = "acousticProperties", .support = Support::kQuiet},
  };
  return kNodes;
}

}  // namespace x3drender::components
