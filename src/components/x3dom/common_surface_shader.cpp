// A Phong material with textures, which X3DOM and Castle Game Engine had before X3D 4.0 gave Material its own.
#include "components/shape/materials.hpp"
#include "scene/build_rules.hpp"

namespace x3drender::components {
namespace {

void read_surface_shader(const Node& node, const MaterialNode::Request& request, raster::Material& material) {
  material.alpha = unit_interval(node.number("alphaFactor"));
  material.color = color_field(node, request.lit ? "diffuseFactor" : "emissiveFactor");
  if (!request.lit) return;
  const Float3 ambient = color_field(node, "ambientFactor");
  material.lighting = raster::Lighting::kPhong;
  material.emissive = color_field(node, "emissiveFactor");
  material.specular = color_field(node, "specularFactor");
  material.ambient_intensity = (ambient[0] + ambient[1] + ambient[2]) / 3;
  material.shininess = unit_interval(node.number("shininessFactor"));
  material.emissive_map = request.textures.slot(node, "emissiveTexture");
  material.specular_map = request.textures.slot(node, "specularTexture");
  material.ambient_map = request.textures.slot(node, "ambientTexture");
  material.shininess_map = request.textures.slot(node, "shininessTexture");
  material.normal_map = request.textures.slot(node, "normalTexture");
  if (raster::TextureMap map = request.textures.slot(node, "diffuseTexture"))
    material.layers.push_back({std::move(map)});
}

constexpr std::string_view kSurfaceShaderTextures[] = {"diffuseTexture", "emissiveTexture",  "specularTexture",
                                                       "ambientTexture", "shininessTexture", "normalTexture"};
constexpr MaterialNode kSurfaceShader{read_surface_shader, kSurfaceShaderTextures};
constexpr scene::BuildRules kShaderTexture{.stands_for = "texture"};

}  // namespace

NodeTable common_surface_shader_nodes() {
  static constexpr NodeDefinition kNodes[] = {
      // Its fields for reflection, transmission and displacement are left out, so that they are named in warnings.
      {.names = "CommonSurfaceShader",
       .role = "shaders",
       .fields = {"SFColor [in,out] diffuseFactor 0.8 0.8 0.8;"
                  "SFColor [in,out] specularFactor;"
                  "SFColor [in,out] emissiveFactor;"
                  "SFColor [in,out] ambientFactor 0.2 0.2 0.2;"
                  "SFFloat [in,out] shininessFactor 0.2;"
                  "SFFloat [in,out] alphaFactor:share 1;"
                  "SFNode [in,out] diffuseTexture texture;"
                  "SFNode [in,out] specularTexture texture;"
                  "SFNode [in,out] emissiveTexture texture;"
                  "SFNode [in,out] ambientTexture texture;"
                  "SFNode [in,out] shininessTexture texture;"
                  "SFNode [in,out] normalTexture texture;"
                  "SFString [] language;"},
       .behaviors = {&kSurfaceShader}},
      {.names = "SurfaceShaderTexture",
       .role = "texture",
       .fields = {"SFNode [in,out] texture;"},
       .behaviors = {&kShaderTexture}},
  };
  return kNodes;
}

}  // namespace x3drender::components
