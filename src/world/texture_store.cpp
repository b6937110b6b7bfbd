#include "world/texture_store.hpp"

#include <fmt/core.h>

#include "image/codec.hpp"
#include "scene/links.hpp"

namespace x3drender::world {
namespace {

/// An SFImage starts at the bottom left, and has a pixel's first component in its highest byte.
Image unpack_pixels(std::span<const int32_t> field) {
  Image image(field[0], field[1], field[2]);
  const int32_t* pixel = &field[3];
  for (int y = image.height - 1; y >= 0; --y) {
    for (int x = 0; x < image.width; ++x, ++pixel) {
      for (int c = 0; c < image.channels; ++c) image.at(x, y)[c] = *pixel >> (8 * (image.channels - 1 - c));
    }
  }
  return image;
}

/// An animated copy is gone with its moment, and no route can change a picture.
TextureSource lasting(TextureSource source) {
  source.node = &source.node->original();
  return source;
}

size_t frame_shown(const Movie& movie, const Node& node) {
  return movie.frame_at(node.behavior<TextureNode>()->playhead(node));
}

}  // namespace

/// Files that have been read and wait to be decoded.
struct TextureStore::Batch {
  struct File {
    std::string bytes;
    std::shared_ptr<Entry> entry;
    std::optional<Diagnostic> failure;
  };
  std::vector<File> files;
  size_t bytes = 0;
};

void TextureStore::load(std::span<const TextureSource> sources, const Workers& workers) {
  constexpr size_t kBatchBytes = size_t{32} << 20;
  const uint64_t pixels_before = pixels_;
  try {
    // A file that turns out to be damaged sends its nodes round again, to the next URL or a warning.
    for (bool again = true; again;) {
      const size_t damaged_before = damaged_files_.size() + partial_files_.size();
      Batch batch;
      for (const TextureSource& source : sources) {
        enqueue(lasting(source), batch, workers);
        if (batch.bytes > kBatchBytes) decode(batch, workers);
      }
      decode(batch, workers);
      again = damaged_files_.size() + partial_files_.size() > damaged_before;
    }
  } catch (...) {
    // So that drawing the scene again meets the same error, and not a missing texture.
    const auto unfinished = [](const auto& item) { return item.second && !item.second->texture; };
    std::erase_if(by_source_, unfinished);
    std::erase_if(by_file_, unfinished);
    pixels_ = pixels_before;
    throw;
  }
  for (const TextureSource& source : sources) finish(source, workers);
}

std::shared_ptr<const raster::Texture> TextureStore::find(const TextureSource& source) const {
  const auto found = by_source_.find(lasting(source));
  if (found == by_source_.end() || !found->second) return nullptr;
  const Entry& entry = *found->second;
  const size_t frame = entry.movie ? frame_shown(*entry.movie, *source.node) : 0;
  return frame > 0 ? entry.movie->texture(frame) : entry.texture;
}

void TextureStore::enqueue(const TextureSource& source, Batch& batch, const Workers& workers) {
  if (const auto known = by_source_.find(source); known != by_source_.end()) {
    const Entry* const chosen = known->second.get();
    if (chosen == nullptr || !(chosen->damaged || (chosen->is_partial && !settled_for_part_.contains(source)))) return;
  }
  const Node& node = *source.node;
  const auto* texture = node.behavior<TextureNode>();
  std::shared_ptr<Entry> entry;
  if (std::optional<TextureNode::Image> image = texture != nullptr ? texture->image(source, warnings_) : std::nullopt) {
    if (source.panorama) image->sampling.wrap_s = image->sampling.wrap_t = raster::Wrap::kClamp;
    if (const std::span<const int32_t> pixels = node.integers(image->field); !pixels.empty()) {
      reserve_pixels(pixels[0], pixels[1], node.where(image->field));
      entry = std::make_shared<Entry>(
          Entry{image->sampling, std::make_shared<raster::Texture>(unpack_pixels(pixels), image->sampling, workers)});
    } else {
      entry = enqueue_file(node, *image, batch);
      if (entry && entry->is_partial) settled_for_part_.insert(source);
    }
  }
  by_source_[source] = entry;
}

/// What is left of a damaged picture is used only if no other URL gives a whole one.
std::shared_ptr<TextureStore::Entry> TextureStore::enqueue_file(const Node& node, const TextureNode::Image& wanted,
                                                                Batch& batch) {
  std::shared_ptr<Entry> entry;
  if (node.texts(wanted.field).empty()) return entry;
  bool passed_partial = false;
  Warnings warnings;
  scene::use_first_link(node, wanted.field, files_, warnings, [&](const Resource& resource) {
    if (partial_files_.contains(resource.identity)) {
      passed_partial = true;
      throw Error({resource.name}, "it is not whole");
    }
    entry = entry_for(resource, node, wanted, batch);
  });
  if (entry || !passed_partial) {
    warnings_.append(warnings);
  } else {
    scene::use_first_link(node, wanted.field, files_, warnings_,
                          [&](const Resource& resource) { entry = entry_for(resource, node, wanted, batch); });
  }
  return entry;
}

std::shared_ptr<TextureStore::Entry> TextureStore::entry_for(const Resource& resource, const Node& node,
                                                             const TextureNode::Image& wanted, Batch& batch) {
  if (const auto damaged = damaged_files_.find(resource.identity); damaged != damaged_files_.end()) {
    throw Error(damaged->second.where, damaged->second.message);
  }
  const bool plays = node.behavior<TextureNode>()->playhead != nullptr;
  for (auto [known, end] = by_file_.equal_range(resource.identity); known != end; ++known) {
    if (known->second->sampling == wanted.sampling && known->second->plays == plays) return known->second;
  }
  std::string bytes = resource.read();
  const image::PictureSize size = image::picture_size(bytes, {resource.name});
  std::unique_ptr<Movie> movie = plays ? Movie::open(bytes, {resource.name}, files_.limits()) : nullptr;
  reserve_pixels(size.width, size.height, node.where(wanted.field));
  if (movie) reserve_pixels(movie->index_pixels(), node.where(wanted.field));
  auto entry = std::make_shared<Entry>(
      Entry{wanted.sampling, nullptr, plays, std::move(movie), resource.name, resource.identity});
  by_file_.emplace(resource.identity, entry);
  batch.bytes += bytes.size();
  batch.files.push_back({std::move(bytes), entry});
  return entry;
}

void TextureStore::decode(Batch& batch, const Workers& workers) {
  workers.for_each(batch.files.size(), [&](size_t i, int) {
    Batch::File& file = batch.files[i];
    Entry& entry = *file.entry;
    try {
      image::Decoding report;
      const Image image = image::decode_texture(file.bytes, {entry.name}, files_.limits(), report);
      if (entry.plays && report.has_unplayable_frames) {
        report.note("only a GIF is played, so its first frame is shown; convert it to an animated GIF");
      }
      entry.texture = std::make_shared<raster::Texture>(image, entry.sampling, workers);
      entry.fault = report.fault;
      entry.is_partial = report.lost_pixels;
    } catch (const Error& error) {
      file.failure = error.diagnostic();
    }
  });
  for (const Batch::File& file : batch.files) {
    file.entry->damaged = file.failure.has_value();
    if (file.failure) damaged_files_.emplace(file.entry->identity, *file.failure);
    if (file.entry->is_partial) partial_files_.insert(file.entry->identity);
  }
  batch = {};
}

/// Loads the frame that a movie is at, and tells of a fault in the file that was settled on.
void TextureStore::finish(const TextureSource& source, const Workers& workers) {
  Entry* const entry = by_source_.at(lasting(source)).get();
  if (entry == nullptr) return;
  if (entry->movie) {
    const size_t frame = frame_shown(*entry->movie, *source.node);
    reserve_pixels(entry->movie->pixels_to_load(frame), source.node->where(source.url_field));
    if (frame > 0) entry->movie->load(frame, entry->sampling, workers);
    if (entry->fault.empty()) entry->fault = entry->movie->fault();
  }
  if (!entry->fault.empty() && warned_files_.insert(entry->identity).second) {
    warnings_.add("faulty pictures", source.node->where(source.url_field),
                  fmt::format("{}: {}", entry->name, entry->fault));
  }
}

void TextureStore::reserve_pixels(uint64_t width, uint64_t height, const SourceLocation& where) {
  image::require_decodable(width, height, where, files_.limits());
  reserve_pixels(width * height, where);
}

void TextureStore::reserve_pixels(uint64_t count, const SourceLocation& where) {
  files_.limits().enforce(&Limits::texture_pixels, pixels_ + count, where);
  pixels_ += count;
}

}  // namespace x3drender::world
