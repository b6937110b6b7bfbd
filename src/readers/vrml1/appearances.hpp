// VRML 1.0's Material, which is a list of materials, and its Texture2, as X3D appearances.
#pragma once

#include "readers/vrml1/translation.hpp"

namespace x3drender::readers::vrml1 {

/// There are as many as the longest field has values. A shorter field repeats its last.
class Materials {
 public:
  /// What X3D's Color node cannot vary within a shape: the specular colour, the shininess, and the emissive colour
  /// with the ambient term added.
  using Finish = std::array<double, 7>;

  Materials(const Statement* node, Translation& translation);

  size_t size() const { return size_; }
  /// Whether only the emissive colours are given, which means that the lighting has been worked out already.
  bool is_prelit() const { return is_prelit_; }
  bool varies_in_transparency() const { return transparency_.size() > 1; }
  bool varies_in_finish() const { return varies_in_finish_; }

  Vec3 ambient(size_t i) const { return color(ambient_, i, 0.2); }
  Vec3 diffuse(size_t i) const { return color(diffuse_, i, 0.8); }
  Vec3 specular(size_t i) const { return color(specular_, i, 0); }
  Vec3 emissive(size_t i) const { return color(emissive_, i, 0); }
  /// The colour where there is no lighting.
  Vec3 unlit(size_t i) const { return is_prelit_ || diffuse(i) == Vec3{} ? emissive(i) : diffuse(i); }
  double shininess(size_t i) const { return share(shininess_, i, 0.2); }
  double transparency(size_t i) const { return share(transparency_, i, 0); }
  /// For `size()`, the mean of all.
  Finish finish(size_t i) const;

 private:
  static Vec3 color(const Value& list, size_t i, double fallback);
  static double share(const Value& list, size_t i, double fallback);

  Value ambient_, diffuse_, specular_, emissive_, shininess_, transparency_;
  size_t size_ = 1;
  bool is_prelit_ = false;
  bool varies_in_finish_ = false;
};

class Appearances {
 public:
  explicit Appearances(Translation& translation) : translation_(translation) {}

  /// It lasts until the next call.
  const Materials& materials(const State& state);
  /// Without `is_lit`, it is for lines or points with no normals.
  Node* appearance(const State& state, size_t material, bool is_lit, const Statement& shape);
  /// A Color or ColorRGBA with an entry for each of `chosen`, or for each material if that is null.
  Node* colors(const State& state, const std::vector<int32_t>* chosen, bool is_lit, const Statement& shape);
  bool is_textured(const State& state);

 private:
  Node* material_node(const Materials& materials, size_t index, bool is_lit, const Statement* texture,
                      const Statement& from);
  Node* shared_texture(const Statement& texture);
  Node* texture_node(const Statement& texture);

  Translation& translation_;
  // Most are used by the next shape and never again, so only the long ones are kept.
  std::optional<std::pair<const Statement*, Materials>> latest_;
  std::map<const Statement*, Materials> long_;
  std::map<std::tuple<const Statement*, size_t, bool, const Statement*, std::array<double, 6>>, Node*> appearances_;
  std::map<const Statement*, Node*> textures_;
  std::map<std::pair<const Statement*, bool>, Node*> colors_;
};

}  // namespace x3drender::readers::vrml1
