#include "shaders.hpp"

#include <fmt/core.h>

#include "raster/plan.hpp"

namespace x3drender::benchmark {
namespace {

constexpr std::string_view kVertexShader = R"(
layout(location = 0) in vec3 position;
layout(location = 1) in vec3 normal;
layout(location = 2) in vec2 coordinates;
layout(location = 3) in vec3 vertex_color;
layout(location = 4) in mat3x4 model;
layout(location = 7) in vec4 paint;
uniform mat4 clip_from_world;
out vec3 world_position, world_normal, smooth_color;
out vec2 st;
flat out vec4 color;
void main() {
  world_position = vec4(position, 1) * model;
  world_normal = normal * NORMAL_MATRIX(mat3(model));
  smooth_color = vertex_color;
  st = vec3(coordinates, 1) * TEXTURE_MATRIX;
  color = paint;
  gl_Position = clip_from_world * vec4(world_position, 1);
})";

constexpr std::string_view kFragmentShader = R"(
in vec3 world_position, world_normal, smooth_color;
in vec2 st;
flat in vec4 color;
uniform sampler2D picture;
uniform vec3 eye, to_headlight;
out vec4 result;
vec3 base, n;
vec3 light(vec3 l, float intensity, float ambient) {
  vec3 h = normalize(l + normalize(eye - world_position));
  return base * (ambient * AMBIENT + intensity * max(dot(n, l), 0.)) +
         (SHINY ? intensity * SPECULAR * pow(max(dot(n, h), 1e-9), EXPONENT) : vec3(0));
}
vec3 point_light(vec3 place, vec3 falloff, float radius, float intensity, float ambient) {
  float d = distance(place, world_position);
  return light((place - world_position) / d, intensity, ambient) * step(d, radius) /
         max(dot(falloff, vec3(1, d, d * d)), 1.);
}
void main() {
  vec4 main_color = vec4(COLOR, color.a) * TEXEL;
  base = main_color.rgb;
  n = normalize(NORMAL);
  result = vec4(LIT, main_color.a);
})";

std::string glsl(const geometry::Float3& v) { return fmt::format("vec3({:e}, {:e}, {:e})", v[0], v[1], v[2]); }
std::string glsl(Vec3 v) { return glsl(raster::to_floats(v)); }

bool keeps_angles(const Matrix4& m) {
  const Vec3 x = m.column(0).xyz();
  const Vec3 y = m.column(1).xyz();
  const Vec3 z = m.column(2).xyz();
  return length({dot(x, y), dot(y, z), dot(z, x)}) + length({dot(x, x) - dot(y, y), dot(x, x) - dot(z, z)}) <
         1e-6 * dot(x, x);
}

std::string lighting_sum(const raster::Draw& draw, bool headlight) {
  if (draw.material->lighting == raster::Lighting::kUnlit) return "base";
  std::string sum = glsl(draw.material->emissive) + (headlight ? " + light(to_headlight, 1., 0.)" : "");
  for (const raster::Light& light : draw.environment->lights) {
    const std::string call =
        light.kind == raster::Light::Kind::kDirectional
            ? "light(" + glsl(-normalized(light.direction))
            : fmt::format("point_light({}, {}, {:e}", glsl(light.position), glsl(light.attenuation), light.radius);
    sum += fmt::format(" + {} * {}, {:e}, {:e})", glsl(light.color), call, light.intensity, light.ambient_intensity);
  }
  return sum;
}

}  // namespace

const raster::TextureMap* texture_of(const raster::Draw& draw) {
  const auto& sets = draw.mesh->mesh().texture_coordinates;
  const auto& layers = draw.material->layers;
  return layers.empty() || !layers[0].map || sets.empty() || sets[0].empty() ? nullptr : &layers[0].map;
}

Shaders shaders_for(const raster::Draw& draw, bool headlight) {
  const geometry::Mesh& mesh = draw.mesh->mesh();
  const raster::Material& material = *draw.material;
  const raster::TextureMap* map = texture_of(draw);
  const auto m = (map != nullptr ? *map : raster::TextureMap{}).transform;
  std::string header = "#version 330 core\n";
  const auto define = [&](std::string_view name, std::string_view value) {
    header += fmt::format("#define {} ({})\n", name, value);
  };
  define("NORMAL_MATRIX(m)", keeps_angles(draw.world_from_object) ? "m" : "transpose(inverse(m))");
  define("TEXTURE_MATRIX",
         fmt::format("mat2x3({}, {})", glsl(Vec3{m[0][0], m[0][1], m[0][3]}), glsl(Vec3{m[1][0], m[1][1], m[1][3]})));
  define("COLOR", material.vertex_colors && !mesh.colors.empty() ? "smooth_color" : "color.rgb");
  define("TEXEL", map != nullptr ? "texture(picture, st)" : "1.");
  define("NORMAL", mesh.normals.empty()                  ? "cross(dFdy(world_position), dFdx(world_position))"
                   : draw.faces == raster::Faces::kFront ? "world_normal"
                                                         : "gl_FrontFacing ? world_normal : -world_normal");
  define("AMBIENT", fmt::format("{:e}", material.ambient_intensity));
  define("SHINY", material.specular != geometry::Float3{} ? "true" : "false");
  define("SPECULAR", glsl(material.specular));
  define("EXPONENT", fmt::format("{:e}", 128 * material.shininess));
  define("LIT", lighting_sum(draw, headlight));
  return {header + std::string(kVertexShader), header + std::string(kFragmentShader)};
}

}  // namespace x3drender::benchmark
