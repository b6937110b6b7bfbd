#include "readers/vrml1/appearances.hpp"

#include "core/text.hpp"

namespace x3drender::readers::vrml1 {
namespace {

/// NaN becomes 0.
double clamped_share(double value) { return value > 0 ? std::min(value, 1.0) : 0; }

}  // namespace

Materials::Materials(const Statement* node, Translation& translation)
    : ambient_(translation.list(node, "ambientColor", "MFColor")),
      diffuse_(translation.list(node, "diffuseColor", "MFColor")),
      specular_(translation.list(node, "specularColor", "MFColor")),
      emissive_(translation.list(node, "emissiveColor", "MFColor")),
      shininess_(translation.list(node, "shininess", "MFFloat")),
      transparency_(translation.list(node, "transparency", "MFFloat")),
      size_(std::max({size_t{1}, ambient_.size() / 3, diffuse_.size() / 3, specular_.size() / 3, emissive_.size() / 3,
                      shininess_.size(), transparency_.size()})),
      is_prelit_(emissive_.size() > 0 && diffuse_.size() == 0 && specular_.size() == 0 &&
                 Field::find(node->fields, "diffuseColor") != nullptr) {
  const auto is_black = [](const Value& list) {
    return std::ranges::all_of(list.as<double>(), [](double x) { return x == 0; });
  };
  is_prelit_ = is_prelit_ || (emissive_.size() > 3 && diffuse_.size() > 0 && is_black(diffuse_) && is_black(specular_));
  for (size_t i = 1; i < size_ && !is_prelit_ && !varies_in_finish_; ++i) varies_in_finish_ = finish(i) != finish(0);
}

Vec3 Materials::color(const Value& list, size_t i, double fallback) {
  if (list.size() == 0) return {fallback, fallback, fallback};
  const auto rgb = list.as<double>().subspan(std::min(3 * i, list.size() - 3));
  return {clamped_share(rgb[0]), clamped_share(rgb[1]), clamped_share(rgb[2])};
}

double Materials::share(const Value& list, size_t i, double fallback) {
  return list.size() == 0 ? fallback : clamped_share(list.as<double>()[std::min(i, list.size() - 1)]);
}

Materials::Finish Materials::finish(size_t i) const {
  if (i == size_) {
    Finish mean{};
    for (size_t each = 0; each < size_; ++each) {
      const Finish one = finish(each);
      for (size_t k = 0; k < mean.size(); ++k) mean[k] += one[k] / static_cast<double>(size_);
    }
    return mean;
  }
  // Browsers kept Open Inventor's ambient light. X3D's ambient colour is tied to the diffuse one, so cannot serve.
  constexpr double kAmbientLight = 0.2;
  const Vec3 highlight = specular(i);
  const Vec3 glow = emissive(i) + ambient(i) * kAmbientLight;
  return {highlight.x, highlight.y, highlight.z, highlight == Vec3{} ? 0 : shininess(i), glow.x, glow.y, glow.z};
}

const Materials& Appearances::materials(const State& state) {
  constexpr size_t kLongList = 16;
  if (const auto found = long_.find(state.material); found != long_.end()) return found->second;
  if (!latest_ || latest_->first != state.material)
    latest_.emplace(state.material, Materials(state.material, translation_));
  if (latest_->second.size() >= kLongList) long_.insert(*latest_);
  return latest_->second;
}

bool Appearances::is_textured(const State& state) {
  if (state.texture == nullptr) return false;
  const std::string_view name = state.texture->operand("filename");
  const Field* inherited = Field::find(state.texture->fields, "filename");
  if (inherited != nullptr && inherited->value != nullptr && inherited->value->size() > 0) return true;
  return (!name.empty() && name != "\"\"") || translation_.list(state.texture, "image", "SFImage").size() > 3;
}

Node* Appearances::material_node(const Materials& materials, size_t index, bool is_lit, const Statement* texture,
                                 const Statement& from) {
  const bool is_shaded = is_lit && !materials.is_prelit();
  Draft material = translation_.draft(is_shaded ? "Material" : "UnlitMaterial", from);
  const auto set_color = [&](std::string_view field, Vec3 c) { material.numbers(field, {c.x, c.y, c.z}); };
  if (materials.transparency(index) > 0) material.numbers("transparency", {materials.transparency(index)});
  if (!is_shaded) {
    set_color("emissiveColor", materials.unlit(index));
    return material.done();
  }
  const auto [r, g, b, shininess, glow_r, glow_g, glow_b] = materials.finish(index);
  set_color("diffuseColor", materials.diffuse(index));
  if (Vec3{r, g, b} != Vec3{}) material.numbers("specularColor", {r, g, b}).numbers("shininess", {shininess});
  if (Vec3{glow_r, glow_g, glow_b} != Vec3{}) {
    set_color("emissiveColor", {clamped_share(glow_r), clamped_share(glow_g), clamped_share(glow_b)});
    // In VRML 1.0 a texture multiplies this too.
    if (texture != nullptr) material.child("emissiveTexture", shared_texture(*texture));
  }
  return material.done();
}

Node* Appearances::texture_node(const Statement& texture) {
  const Value url = translation_.strings(texture, "filename");
  const bool is_linked = url.size() > 0 && !url.as<std::string>()[0].empty();
  Draft node = translation_.draft(is_linked ? "ImageTexture" : "PixelTexture", texture);
  node.value(is_linked ? "url" : "image", is_linked ? url : translation_.list(&texture, "image", "SFImage"));
  if (translation_.choice(&texture, "wrapS", {"REPEAT", "CLAMP"}) == 1) node.flag("repeatS", false);
  if (translation_.choice(&texture, "wrapT", {"REPEAT", "CLAMP"}) == 1) node.flag("repeatT", false);
  return node.done();
}

Node* Appearances::shared_texture(const Statement& texture) {
  return shared(textures_, &texture, [&] { return texture_node(texture); });
}

Node* Appearances::appearance(const State& state, size_t material, bool is_lit, const Statement& shape) {
  const Statement* texture = is_lit && is_textured(state) ? state.texture : nullptr;
  const std::array<double, 6> m = texture != nullptr ? state.texture_matrix : State{}.texture_matrix;
  return shared(appearances_, {state.material, material, is_lit, texture, m}, [&] {
    const Statement& from = state.material != nullptr ? *state.material : shape;
    Draft node = translation_.draft("Appearance", from);
    node.child("material", material_node(materials(state), material, is_lit, texture, from));
    if (texture != nullptr) node.child("texture", shared_texture(*texture));
    if (m != State{}.texture_matrix) {
      node.child("textureTransform",
                 translation_.draft("MatrixTextureTransform", shape)
                     .numbers("matrix", {m[0], m[3], 0, 0, m[1], m[4], 0, 0, 0, 0, 1, 0, m[2], m[5], 0, 1})
                     .done());
    }
    return node.done();
  });
}

Node* Appearances::colors(const State& state, const std::vector<int32_t>* chosen, bool is_lit, const Statement& shape) {
  const auto make = [&] {
    const Materials& all = materials(state);
    const size_t count = chosen != nullptr ? chosen->size() : all.size();
    std::vector<double> components;
    components.reserve(count * (all.varies_in_transparency() ? 4 : 3));
    for (size_t i = 0; i < count; ++i) {
      const size_t index = chosen != nullptr ? (*chosen)[i] : i;
      const Vec3 color = is_lit && !all.is_prelit() ? all.diffuse(index) : all.unlit(index);
      components.insert(components.end(), {color.x, color.y, color.z});
      if (all.varies_in_transparency()) components.push_back(1 - all.transparency(index));
    }
    return translation_.draft(all.varies_in_transparency() ? "ColorRGBA" : "Color", *state.material)
        .value("color", translation_.made(components, shape))
        .done();
  };
  return chosen != nullptr ? make() : shared(colors_, {state.material, is_lit}, make);
}

}  // namespace x3drender::readers::vrml1
