// A zlib stream made of pieces that are compressed apart, so that threads can share the work.
#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <string_view>

struct libdeflate_compressor;
struct libdeflate_decompressor;

namespace x3drender::image {

inline constexpr std::string_view kZlibHeader = "\x78\x01";
/// What follows the header of an empty stored block: its length, and the complement of that.
inline constexpr std::string_view kEmptyStoredLengths{"\0\0\xFF\xFF", 4};

/// Use one for each thread.
class PieceCompressor {
 public:
  PieceCompressor();

  /// Appends DEFLATE blocks that end on a whole byte and leave the stream open.
  void compress(std::string_view bytes, std::string& stream);

 private:
  void compress_block(std::string_view bytes, std::string& stream);
  bool inflates_to(std::string_view blocks, size_t size);

  std::unique_ptr<libdeflate_compressor, void (*)(libdeflate_compressor*)> compressor_;
  std::unique_ptr<libdeflate_decompressor, void (*)(libdeflate_decompressor*)> decompressor_;
  std::string block_, inflated_;
};

/// The Adler-32 checksum of a run of bytes, which can be joined to that of the next run.
struct Checksum {
  uint32_t adler = 1;
  uint64_t size = 0;

  static Checksum of(std::string_view bytes);
  void append(const Checksum& next);
};

/// What closes a stream of pieces.
std::string zlib_ending(const Checksum& whole);

std::string big_endian(uint32_t number);

// deflate_sparse.cpp

bool is_mostly_zero(std::string_view bytes);

/// Appends DEFLATE blocks that end on a whole byte and leave the stream open.
void compress_sparse(std::string_view bytes, std::string& stream);

}  // namespace x3drender::image
