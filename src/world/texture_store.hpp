#pragma once

#include <map>
#include <memory>
#include <set>
#include <span>
#include <string>
#include <vector>

#include "core/file_reader.hpp"
#include "core/url.hpp"
#include "core/warnings.hpp"
#include "world/behaviors.hpp"
#include "world/movie.hpp"

namespace x3drender::world {

/// A scene's textures. A file is decoded once for each way of sampling it, however many nodes name it.
class TextureStore {
 public:
  TextureStore(FileReader& files, Warnings& warnings) : files_(files), warnings_(warnings) {}

  /// Decodes those that are new, in parallel. Throws `LimitError` before the memory is spent.
  void load(std::span<const TextureSource> sources, const Workers& workers);
  /// Null if it could not be had, which `load` has warned about.
  std::shared_ptr<const raster::Texture> find(const TextureSource& source) const;

 private:
  struct Entry {
    raster::Sampling sampling;
    std::shared_ptr<const raster::Texture> texture;
    bool plays = false;            // it is for a node that plays movies
    std::unique_ptr<Movie> movie;  // if the file is one; `texture` is then its first frame
    std::string name, identity;
    std::string fault;  // what was forgiven
    bool is_partial = false;
    bool damaged = false;
  };
  struct Batch;

  void enqueue(const TextureSource& source, Batch& batch, const Workers& workers);
  std::shared_ptr<Entry> enqueue_file(const Node& node, const TextureNode::Image& wanted, Batch& batch);
  std::shared_ptr<Entry> entry_for(const Resource& resource, const Node& node, const TextureNode::Image& wanted,
                                   Batch& batch);
  void decode(Batch& batch, const Workers& workers);
  void finish(const TextureSource& source, const Workers& workers);
  void reserve_pixels(uint64_t width, uint64_t height, const SourceLocation& where);
  void reserve_pixels(uint64_t count, const SourceLocation& where);

  FileReader& files_;
  Warnings& warnings_;
  std::map<TextureSource, std::shared_ptr<Entry>> by_source_;
  std::multimap<std::string, std::shared_ptr<Entry>> by_file_;
  std::map<std::string, Diagnostic> damaged_files_;
  std::set<std::string> partial_files_, warned_files_;
  std::set<TextureSource> settled_for_part_;  // they have looked for a whole picture, and found none
  uint64_t pixels_ = 0;
};

}  // namespace x3drender::world
