#include "llvmpipe.hpp"

#include <map>

#include "gl_context.hpp"
#include "raster/plan.hpp"
#include "raster/texture.hpp"
#include "shaders.hpp"

namespace x3drender::benchmark {
namespace {

using geometry::Float4;

/// Consecutive draws that differ only in place and colour.
struct Group {
  const raster::Draw* first;
  Shaders shaders;
  raster::Faces faces;
  bool mirrored, blended;
  std::vector<std::array<Float4, 4>> instances;
  GLuint program = 0, vertex_array = 0, texture = 0;
  bool indexed = true;
};

template <class T>
void upload(GLenum target, const std::vector<T>& data) {
  GLuint buffer = 0;
  glGenBuffers(1, &buffer);
  glBindBuffer(target, buffer);
  glBufferData(target, static_cast<GLsizeiptr>(data.size() * sizeof(T)), data.data(), GL_STATIC_DRAW);
}

template <size_t kCount>
void upload_attribute(Slot slot, const std::vector<std::array<float, kCount>>& values, GLuint divisor = 0) {
  upload(GL_ARRAY_BUFFER, values);
  glVertexAttribPointer(slot, kCount, GL_FLOAT, GL_FALSE, 0, nullptr);
  glVertexAttribDivisor(slot, divisor);
  glEnableVertexAttribArray(slot);
}

/// OpenGL has one index for all of a vertex's attributes, so each different combination becomes a vertex. Returns
/// whether any vertex is shared, so that indices are needed.
bool upload_mesh(const geometry::Mesh& mesh, bool textured) {
  const geometry::Attribute<geometry::Float2> none;
  const auto& coordinates = textured ? mesh.texture_coordinates[0] : none;
  std::map<std::array<uint32_t, 4>, uint32_t> vertex_numbers;
  std::vector<size_t> first_corners;
  std::vector<uint32_t> indices(mesh.indices.size());
  for (size_t corner = 0; corner < indices.size(); ++corner) {
    const auto own = [&](const auto& attribute) { return attribute.indices.empty() ? 0 : attribute.indices[corner]; };
    const auto [entry, is_new] = vertex_numbers.try_emplace(
        {mesh.indices[corner], own(mesh.normals), own(coordinates), own(mesh.colors)}, first_corners.size());
    if (is_new) first_corners.push_back(corner);
    indices[corner] = entry->second;
  }
  const auto add = [&](Slot slot, const auto& attribute) {
    if (attribute.empty()) return;
    decltype(attribute.values) values(first_corners.size());
    for (size_t i = 0; i < values.size(); ++i) values[i] = mesh.at_corner(attribute, first_corners[i]);
    upload_attribute(slot, values);
  };
  add(kPosition, geometry::Attribute<geometry::Float3>{mesh.positions});
  add(kNormal, mesh.normals);
  add(kCoordinates, coordinates);
  add(kVertexColor, mesh.colors);
  upload(GL_ELEMENT_ARRAY_BUFFER, indices);
  return first_corners.size() < indices.size();
}

GLuint upload_texture(const raster::Texture& texture) {
  GLuint name = 0;
  glGenTextures(1, &name);
  glBindTexture(GL_TEXTURE_2D, name);
  glPixelStorei(GL_UNPACK_ROW_LENGTH, static_cast<GLint>(texture.pitch()));
  glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, texture.width(), texture.height(), 0, GL_RGBA, GL_UNSIGNED_BYTE,
               texture.full_size_row(0));
  glGenerateMipmap(GL_TEXTURE_2D);
  const auto wrap = [](raster::Wrap mode) { return mode == raster::Wrap::kRepeat ? GL_REPEAT : GL_CLAMP_TO_EDGE; };
  glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR_MIPMAP_LINEAR);
  glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, wrap(texture.sampling().wrap_s));
  glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_T, wrap(texture.sampling().wrap_t));
  return name;
}

GLuint link_program(const Shaders& shaders) {
  const GLuint program = glCreateProgram();
  for (const GLenum kind : {GL_VERTEX_SHADER, GL_FRAGMENT_SHADER}) {
    const char* source = (kind == GL_VERTEX_SHADER ? shaders.vertex : shaders.fragment).c_str();
    const GLuint shader = glCreateShader(kind);
    glShaderSource(shader, 1, &source, nullptr);
    glCompileShader(shader);
    glAttachShader(program, shader);
  }
  glLinkProgram(program);
  GLint linked = 0;
  glGetProgramiv(program, GL_LINK_STATUS, &linked);
  if (linked == 0) throw Error({}, "Mesa refused a shader:\n" + shaders.fragment);
  return program;
}

bool is_blended(const raster::Draw& draw) {
  const raster::TextureMap* map = texture_of(draw);
  return draw.material->alpha < 1 || (map != nullptr && !map->texture->is_opaque());
}

/// The opaque draws, then the far sides of two-sided blended ones from last to first, then the blended ones.
std::vector<Group> group_draws(const pipeline::View& view) {
  std::vector<Group> groups;
  const auto add = [&](const raster::Draw& draw, raster::Faces faces) {
    if (draw.space != raster::Space::kWorld) return;
    const raster::Material& material = *draw.material;
    const Matrix4 model = draw.world_from_object * translation(draw.mesh->mesh().origin);
    Group group{&draw, shaders_for(draw, view.world_headlight.has_value()), faces, linear_determinant(model) < 0,
                is_blended(draw)};
    const auto key = [](const Group& g) {
      const raster::TextureMap* used = texture_of(*g.first);
      return std::tuple(g.first->mesh, g.faces, g.shaders, g.mirrored, g.blended, g.first->stroke.size,
                        used ? used->texture : nullptr);
    };
    if (groups.empty() || key(groups.back()) != key(group)) groups.push_back(std::move(group));
    groups.back().instances.push_back(
        {raster::to_floats(model.row(0)), raster::to_floats(model.row(1)), raster::to_floats(model.row(2)),
         Float4{material.color[0], material.color[1], material.color[2], material.alpha}});
  };
  const auto has_two_layers = [](const raster::Draw& draw) {
    return draw.faces == raster::Faces::kBoth && draw.mesh->mesh().primitive == geometry::Primitive::kTriangle;
  };
  const std::vector<raster::Draw>& draws = view.world->draws;
  for (const raster::Draw& draw : draws) {
    if (!is_blended(draw)) add(draw, draw.faces);
  }
  std::for_each(draws.rbegin(), draws.rend(), [&](const raster::Draw& draw) {
    if (is_blended(draw) && has_two_layers(draw)) add(draw, raster::Faces::kBack);
  });
  for (const raster::Draw& draw : draws) {
    if (is_blended(draw)) add(draw, has_two_layers(draw) ? raster::Faces::kFront : draw.faces);
  }
  return groups;
}

GLuint make_framebuffer(int width, int height, int samples, bool with_depth) {
  GLuint framebuffer = 0;
  glGenFramebuffers(1, &framebuffer);
  glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
  const auto attach = [&](GLenum attachment, GLenum format) {
    GLuint buffer = 0;
    glGenRenderbuffers(1, &buffer);
    glBindRenderbuffer(GL_RENDERBUFFER, buffer);
    glRenderbufferStorageMultisample(GL_RENDERBUFFER, samples > 1 ? samples : 0, format, width, height);
    glFramebufferRenderbuffer(GL_FRAMEBUFFER, attachment, GL_RENDERBUFFER, buffer);
  };
  attach(GL_COLOR_ATTACHMENT0, GL_RGBA8);
  if (with_depth) attach(GL_DEPTH_ATTACHMENT, GL_DEPTH_COMPONENT24);
  if (glCheckFramebufferStatus(GL_FRAMEBUFFER) != GL_FRAMEBUFFER_COMPLETE)
    throw Error({}, "Mesa refused a framebuffer");
  return framebuffer;
}

void draw_group(const Group& group, int ssaa) {
  const geometry::Mesh& mesh = group.first->mesh->mesh();
  (group.blended ? glEnable : glDisable)(GL_BLEND);
  glDepthMask(group.blended ? GL_FALSE : GL_TRUE);
  (group.faces != raster::Faces::kBoth ? glEnable : glDisable)(GL_CULL_FACE);
  glCullFace(group.faces == raster::Faces::kBack ? GL_FRONT : GL_BACK);
  glFrontFace(group.mirrored ? GL_CCW : GL_CW);  // the picture is mirrored too; see `set_uniforms`
  glLineWidth(group.first->stroke.size * ssaa);
  glPointSize(group.first->stroke.size * ssaa);
  glBindTexture(GL_TEXTURE_2D, group.texture);
  glBindVertexArray(group.vertex_array);
  const GLenum primitive = std::array<GLenum, 3>{GL_POINTS, GL_LINES, GL_TRIANGLES}[mesh.corners_per_primitive() - 1];
  const auto corners = static_cast<GLsizei>(mesh.indices.size()), copies = static_cast<GLsizei>(group.instances.size());
  if (group.indexed) {
    glDrawElementsInstanced(primitive, corners, GL_UNSIGNED_INT, nullptr, copies);
  } else {
    glDrawArraysInstanced(primitive, 0, corners, copies);
  }
}

void set_uniforms(GLuint program, const raster::View& view) {
  // With y turned over, OpenGL's rows and its sample pattern run down the picture, as ours do.
  const Matrix4 clip_from_world = scaling({1, -1, 1}) * view.clip_from_eye * view.eye_from_world;
  std::array<Float4, 4> rows{};
  for (int r = 0; r < 4; ++r) rows[r] = raster::to_floats(clip_from_world.row(r));
  const Vec3 eye = transform_point(inverse(view.eye_from_world).value(), {});
  const Vec3 to_headlight = -normalized(view.world_headlight.value_or(Vec3{}));
  glUniformMatrix4fv(glGetUniformLocation(program, "clip_from_world"), 1, GL_TRUE, rows[0].data());
  glUniform3fv(glGetUniformLocation(program, "eye"), 1, raster::to_floats(eye).data());
  glUniform3fv(glGetUniformLocation(program, "to_headlight"), 1, raster::to_floats(to_headlight).data());
}

}  // namespace

struct Llvmpipe::State {
  GlContext context;
  std::shared_ptr<const world::World> world;
  int width = 0, height = 0;
  GLuint samples = 0, pixels = 0;  // framebuffers; one and the same if a pixel has one sample
  std::vector<Group> groups;
};

Llvmpipe::Llvmpipe(const pipeline::View& view) : state_(std::make_unique<State>()) {
  State& state = *state_;
  state.world = view.world;
  state.width = view.viewport.width;
  state.height = view.viewport.height;
  state.samples = make_framebuffer(view.ssaa * state.width, view.ssaa * state.height, view.msaa, true);
  state.pixels = view.ssaa * view.msaa == 1 ? state.samples : make_framebuffer(state.width, state.height, 1, false);
  glViewport(0, 0, view.ssaa * state.width, view.ssaa * state.height);
  glDepthFunc(GL_LEQUAL);
  glEnable(GL_DEPTH_TEST);
  glBlendFunc(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA);

  std::map<std::string, GLuint> programs;
  std::map<const raster::Texture*, GLuint> textures;
  state.groups = group_draws(view);
  for (Group& group : state.groups) {
    GLuint& program = programs[group.shaders.fragment];
    group.program = program = program != 0 ? program : link_program(group.shaders);
    const raster::TextureMap* map = texture_of(*group.first);
    if (map != nullptr) {
      GLuint& texture = textures[map->texture.get()];
      group.texture = texture = texture != 0 ? texture : upload_texture(*map->texture);
    }
    glGenVertexArrays(1, &group.vertex_array);
    glBindVertexArray(group.vertex_array);
    group.indexed = upload_mesh(group.first->mesh->mesh(), map != nullptr);
    for (unsigned row = 0; row < 4; ++row) {
      std::vector<Float4> values(group.instances.size());
      for (size_t i = 0; i < values.size(); ++i) values[i] = group.instances[i][row];
      upload_attribute(static_cast<Slot>(kModelX + row), values, 1);
    }
  }
}

Llvmpipe::~Llvmpipe() = default;

void Llvmpipe::draw(const raster::View& view) {
  glBindFramebuffer(GL_FRAMEBUFFER, state_->samples);
  glClearColor(view.background.r, view.background.g, view.background.b, 1);
  glDepthMask(GL_TRUE);
  glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
  GLuint program = 0;
  for (const Group& group : state_->groups) {
    if (program != group.program) {
      glUseProgram(program = group.program);
      set_uniforms(program, view);
    }
    draw_group(group, view.ssaa);
  }
  if (state_->pixels != state_->samples) {
    // Halving with a linear filter is the mean of 2x2 samples. A copy at the same size resolves multisampling.
    const int width = state_->width, height = state_->height;
    glBindFramebuffer(GL_DRAW_FRAMEBUFFER, state_->pixels);
    glBlitFramebuffer(0, 0, view.ssaa * width, view.ssaa * height, 0, 0, width, height, GL_COLOR_BUFFER_BIT,
                      view.ssaa > 1 ? GL_LINEAR : GL_NEAREST);
  }
  glFinish();
}

Image Llvmpipe::picture() const {
  Image image(state_->width, state_->height, 3);
  glBindFramebuffer(GL_READ_FRAMEBUFFER, state_->pixels);
  glPixelStorei(GL_PACK_ALIGNMENT, 1);
  glReadPixels(0, 0, image.width, image.height, GL_RGB, GL_UNSIGNED_BYTE, image.pixels.data());
  return image;
}

}  // namespace x3drender::benchmark
