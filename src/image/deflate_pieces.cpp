// libdeflate writes only whole streams. A stream of one block is reopened by clearing its first bit, which marks the
// last block, and adding an empty stored block, which pads to a whole byte (RFC 1951, sections 3.2.3 and 3.2.4).
#include "image/deflate_pieces.hpp"

#include <libdeflate.h>

namespace x3drender::image {
namespace {

constexpr int kFastestLevel = 1;
constexpr std::string_view kEmptyLastBlock{"\x03\0", 2};

}  // namespace

PieceCompressor::PieceCompressor()
    : compressor_(nullptr, libdeflate_free_compressor), decompressor_(nullptr, libdeflate_free_decompressor) {}

void PieceCompressor::compress(std::string_view bytes, std::string& stream) {
  if (is_mostly_zero(bytes)) return compress_sparse(bytes, stream);
  if (!compressor_) compressor_.reset(libdeflate_alloc_compressor(kFastestLevel));
  if (!decompressor_) decompressor_.reset(libdeflate_alloc_decompressor());
  if (!compressor_ || !decompressor_) throw std::bad_alloc();
  constexpr size_t kBlockBytes = 32'000;  // few enough that libdeflate sees no need for a second block
  const size_t blocks = (bytes.size() + kBlockBytes - 1) / kBlockBytes;
  for (size_t i = 0; i < blocks; ++i) {
    const size_t begin = bytes.size() * i / blocks;
    compress_block(bytes.substr(begin, bytes.size() * (i + 1) / blocks - begin), stream);
  }
}

void PieceCompressor::compress_block(std::string_view bytes, std::string& stream) {
  block_.resize(libdeflate_deflate_compress_bound(compressor_.get(), bytes.size()));
  block_.resize(
      libdeflate_deflate_compress(compressor_.get(), bytes.data(), bytes.size(), block_.data(), block_.size()));
  if ((block_[0] & 1) == 0) {  // it made several after all, and where the last begins is unknown
    compress_block(bytes.substr(0, bytes.size() / 2), stream);
    compress_block(bytes.substr(bytes.size() / 2), stream);
    return;
  }
  block_[0] &= ~1;
  stream += block_;
  if ((block_[0] & 6) == 0) return;  // a stored block ends on a whole byte

  // The stored block's header is three zero bits. Only trying tells whether the last byte has that many to spare.
  const bool may_have_room = (block_.back() & 0xE0) == 0;
  stream += kEmptyStoredLengths;
  block_.append(kEmptyStoredLengths).append(kEmptyLastBlock);
  if (!may_have_room || !inflates_to(block_, bytes.size()))
    stream.insert(stream.size() - kEmptyStoredLengths.size(), 1, '\0');
}

bool PieceCompressor::inflates_to(std::string_view blocks, size_t size) {
  inflated_.resize(size);
  return libdeflate_deflate_decompress(decompressor_.get(), blocks.data(), blocks.size(), inflated_.data(), size,
                                       nullptr) == LIBDEFLATE_SUCCESS;
}

Checksum Checksum::of(std::string_view bytes) {
  return {libdeflate_adler32(1, bytes.data(), bytes.size()), bytes.size()};
}

// The low half is 1 plus the sum of the bytes, and the high half is the sum of the low half after each byte.
void Checksum::append(const Checksum& next) {
  constexpr uint64_t kModulus = 65521;
  const uint64_t sum_so_far = ((adler & 0xFFFF) + kModulus - 1) % kModulus;
  const uint64_t low = (sum_so_far + (next.adler & 0xFFFF)) % kModulus;
  const uint64_t high = ((adler >> 16) + (next.adler >> 16) + sum_so_far * next.size) % kModulus;
  adler = static_cast<uint32_t>(high << 16 | low);
  size += next.size;
}

std::string zlib_ending(const Checksum& whole) { return std::string(kEmptyLastBlock) + big_endian(whole.adler); }

std::string big_endian(uint32_t number) {
  return {static_cast<char>(number >> 24), static_cast<char>(number >> 16), static_cast<char>(number >> 8),
          static_cast<char>(number)};
}

}  // namespace x3drender::image
