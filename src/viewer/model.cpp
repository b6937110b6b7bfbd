#include "viewer/model.hpp"

#include <fmt/core.h>

#include "camera/viewpoint_index.hpp"
#include "core/scene_files.hpp"
#include "core/text.hpp"
#include "pipeline/option_text.hpp"
#include "x3drender/info.hpp"

namespace x3drender::viewer {
namespace {

using camera::viewpoint_index;

size_t stepped_index(size_t index, int step, size_t count) { return (index + count + step) % count; }

template <class Enum>
Enum stepped(Enum value, int step) {
  return static_cast<Enum>(stepped_index(static_cast<size_t>(value), step, names_of<Enum>().size()));
}

bool has_own_direction(Projection projection) {
  return projection >= Projection::kIsometric && projection <= Projection::kThreePoint;
}

Projection projection_in_use(const CameraOptions& options, const Camera& camera) {
  const bool parallel = camera.lens.kind == Lens::Kind::kParallel;
  return options.projection.value_or(parallel ? Projection::kOrthographic : Projection::kPerspective);
}

/// The options that outlast a change of viewpoint or of direction.
CameraOptions lasting_options(const CameraOptions& old) {
  return {
      .fov_mode = old.fov_mode, .near = old.near, .far = old.far, .viewport = old.viewport, .fit_time = old.fit_time};
}

/// Watching starts before reading, so that no change can fall between the two.
Scene load_watched(const cli::ViewRequest& request, WatchedFiles& watched) {
  if (request.scene.chosen() != "-") watched.add({request.scene.chosen()});
  return load_scene(request.scene.chosen(), request.loading);
}

}  // namespace

Model::Model(cli::ViewRequest request)
    : request_(std::move(request)),
      scene_(load_watched(request_, watched_)),
      renderer_(request_.machine),
      options_(request_.picture) {
  options_.interactive = true;
  draw(scene_, false);
}

void Model::draw(const Scene& scene, bool draft) {
  RenderOptions options = options_;
  if (draft) {
    options.ssaa = 1;
    options.msaa.reset();
  }
  Frame& frame = renderer_.render(scene, options);
  watched_.add(scene.files());
  request_.reporter.report(scene.warnings());
  // Remarks on the view are about the first one: later, the user can see what is in it.
  if (!picture_.pixels.empty())
    std::erase_if(frame.diagnostics, [](const Diagnostic& d) { return !d.is_script_output; });
  request_.reporter.report(frame.diagnostics);
  std::swap(picture_, frame.image);
  camera_ = frame.camera;
  bounds_ = frame.bounds;
  drawn_options_ = options_;
  stale_ = false;
  draft_ = draft && options_.ssaa != 1;
}

bool Model::update(bool draft) {
  if (!stale_ && (draft || !draft_)) return false;
  try {
    draw(scene_, draft);
  } catch (const Error& error) {
    cli::print_message(error.what());
    draft_ = draft_ && stale_;
    options_ = drawn_options_;
    stale_ = false;
  }
  return true;
}

bool Model::reload_if_changed() {
  if (request_.scene.chosen() == "-" || !watched_.changed()) return false;
  request_.reporter.forget();
  try {
    const Scene scene = load_watched(request_, watched_);
    forget_lost_viewpoint(scene);
    draw(scene, false);
    scene_ = scene;
    was_clicked_ = false;
    load_failed_ = false;
  } catch (const Error& error) {
    cli::print_message(error.what());
    // The fault may be in a file that only the new scene names.
    watched_.add({error.diagnostic().where.file});
    load_failed_ = true;
  }
  return true;
}

void Model::forget_lost_viewpoint(const Scene& scene) {
  std::string& wanted = options_.camera.viewpoint;
  if (wanted.empty() || viewpoint_index(scene_info(scene, options_.time, options_.course).viewpoints, wanted)) return;
  wanted.clear();
  viewpoint_label_.clear();
}

std::string Model::summary() const {
  return printable(fmt::format("{}{} | {}{}, {}", std::filesystem::path(scene_.file_name()).filename().string(),
                               load_failed_ ? " (has an error; showing the last good scene)" : "", viewpoint_label_,
                               name_of(projection_in_use(options_.camera, camera_)), name_of(options_.style)));
}

void Model::move_camera(const Camera& from, const Move& move) {
  try {
    const Camera camera = moved(from, move, bounds_);
    options_.camera = pinned_to(camera, options_.camera);
    camera_ = camera;
    stale_ = true;
  } catch (const UsageError& error) {
    cli::print_message(error.what());
  }
}

void Model::click(Vec2 pixel) {
  if (!renderer_.click(pixel.x, pixel.y)) return;
  was_clicked_ = true;
  stale_ = true;
}

void Model::resize(int width, int height) {
  stale_ = stale_ || width != options_.width || height != options_.height;
  options_.width = width;
  options_.height = height;
}

void Model::pass_time(double seconds) {
  options_.time = std::round((options_.time + seconds) * 1e4) / 1e4;
  stale_ = true;
}

void Model::rewind() {
  if (options_.time > 0) was_clicked_ = false;
  pass_time(-options_.time);
}

void Model::step_viewpoint(int step) {
  const std::vector<SceneInfo::Viewpoint> viewpoints = scene_info(scene_, options_.time, options_.course).viewpoints;
  if (viewpoints.empty()) {
    reset_camera();
    return;
  }
  const size_t index =
      stepped_index(viewpoint_index(viewpoints, options_.camera.viewpoint).value_or(0), step, viewpoints.size());
  const SceneInfo::Viewpoint& chosen = viewpoints[index];
  options_.camera = lasting_options(options_.camera);
  options_.camera.viewpoint = std::to_string(index);
  projection_step_.reset();
  viewpoint_label_ = fmt::format("viewpoint {}, ", !chosen.description.empty() ? in_quotes(chosen.description)
                                                   : !chosen.name.empty()      ? chosen.name
                                                                               : options_.camera.viewpoint);
  stale_ = true;
}

void Model::step_projection(int step) {
  CameraOptions& camera = options_.camera;
  const Projection next = stepped(projection_step_.value_or(projection_in_use(camera, camera_)), step);
  projection_step_ = next;
  if (has_own_direction(next)) {
    camera = lasting_options(camera);
    camera.up = request_.picture.camera.up;
  } else {
    camera = pinned_to(camera_, camera);
    camera.oblique_angle.reset();
    camera.frustum.reset();
    if (next > Projection::kThreePoint) camera.fov.reset();  // a panorama has its own, much wider one
  }
  camera.projection = next;
  stale_ = true;
}

void Model::step_style(int step) {
  options_.style = stepped(options_.style, step);
  stale_ = true;
}

void Model::fit() {
  // Framing comes before moves, which would undo it.
  if (!options_.camera.moves.empty()) options_.camera = pinned_to(camera_, options_.camera);
  options_.camera.fit = Fit::kAlways;
  stale_ = true;
}

void Model::reset_camera() {
  options_.camera = request_.picture.camera;
  projection_step_.reset();
  viewpoint_label_.clear();
  stale_ = true;
}

void Model::save_picture() {
  update(false);
  std::string name;
  std::error_code ignored;
  for (int number = 1; name.empty() || exists(std::filesystem::symlink_status(name, ignored)); ++number) {
    name = fmt::format("{}-{}.png", scene_stem(request_.scene.chosen()), number);
  }
  save_image(picture_, name, {.threads = request_.machine.threads});
  cli::print_message(Diagnostic{Severity::kNote, {name}, "saved"}.text());
}

void Model::print_camera() const {
  cli::print_result(fmt::format("{}\n{}\n", printable(pipeline::option_text(options_)), viewpoint_node(camera_)));
}

}  // namespace x3drender::viewer
