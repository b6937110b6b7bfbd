#include "world/scene_data.hpp"

#include "readers/read_scene.hpp"
#include "scene/links.hpp"
#include "world/assets.hpp"
#include "world/movie.hpp"

namespace x3drender::world {

SceneData::SceneData(const std::filesystem::path& file, std::optional<std::string> bytes,
                     const scene::NodeRegistry& registry, const LoadOptions& options)
    : file_name_(file == "-" ? "<stdin>" : file.string()),
      files_(options.limits, options.root),
      graph_(readers::read_scene(bytes ? std::move(*bytes) : files_.read_named(file), file_name_, registry, files_,
                                 warnings_, Workers(options.threads), options.scene)),
      animation_(*graph_, warnings_, movie_durations(*graph_, files_)),
      assets_(std::make_unique<Assets>(files_, warnings_, options.fixed_fonts)) {}

SceneData::~SceneData() = default;

const std::vector<std::filesystem::path>& SceneData::linked_files() const {
  std::call_once(links_followed_, [&] { linked_files_ = scene::linked_files(*graph_, files_); });
  return linked_files_;
}

}  // namespace x3drender::world
