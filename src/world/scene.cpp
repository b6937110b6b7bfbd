#include "x3drender/scene.hpp"

#include "world/assets.hpp"
#include "world/scene_data.hpp"
#include "x3d/read_scene.hpp"
#include "x3d/url.hpp"

namespace x3drender {

world::SceneData::SceneData(const std::filesystem::path& file, std::optional<std::string> bytes,
                            const LoadOptions& options)
    : file_name_(file == "-" ? "<stdin>" : file.string()),
      files_(options.limits, options.root),
      graph_(x3d::read_scene(bytes ? std::move(*bytes) : files_.read_named(file), file_name_, files_, warnings_,
                             Workers(options.threads))),
      assets_(std::make_unique<Assets>(files_, warnings_, options.fixed_fonts)) {}

world::SceneData::~SceneData() = default;

const std::vector<std::filesystem::path>& world::SceneData::linked_files() const {
  std::call_once(links_followed_, [&] { linked_files_ = x3d::linked_files(*graph_); });
  return linked_files_;
}

const std::string& Scene::file_name() const { return data_->file_name(); }

std::vector<Diagnostic> Scene::warnings() const { return data_->warnings().list(); }

std::vector<std::filesystem::path> Scene::files() const { return data_->files().files_read(); }

std::vector<std::filesystem::path> Scene::named_files() const {
  std::vector<std::filesystem::path> all = files();
  all.insert(all.end(), data_->linked_files().begin(), data_->linked_files().end());
  std::sort(all.begin(), all.end());
  all.erase(std::unique(all.begin(), all.end()), all.end());
  return all;
}

bool Scene::is_animated() const { return data_->graph().is_animated(); }

Scene load_scene(const std::filesystem::path& path, const LoadOptions& options) {
  return Scene(std::make_shared<world::SceneData>(path, std::nullopt, options));
}

Scene parse_scene(std::string bytes, const std::string& file_name, const LoadOptions& options) {
  return Scene(std::make_shared<world::SceneData>(file_name, std::move(bytes), options));
}

}  // namespace x3drender
