// A TIFF in memory, opened by libtiff, which is loaded on first use.
#pragma once

#include <tiffio.h>

#include <array>
#include <cstdarg>
#include <memory>

#include "core/shared_library.hpp"
#include "image/codec.hpp"

namespace x3drender::image {

struct Libtiff {
  SharedLibrary library;
  decltype(&TIFFClose) close = X3DRENDER_FUNCTION(library, TIFFClose);
  decltype(&TIFFGetFieldDefaulted) get_field = X3DRENDER_FUNCTION(library, TIFFGetFieldDefaulted);
  decltype(&TIFFIsCODECConfigured) has_codec = X3DRENDER_FUNCTION(library, TIFFIsCODECConfigured);
  decltype(&TIFFIsTiled) is_tiled = X3DRENDER_FUNCTION(library, TIFFIsTiled);
  decltype(&TIFFGetStrileByteCount) stored_bytes = X3DRENDER_FUNCTION(library, TIFFGetStrileByteCount);
  decltype(&TIFFReadEncodedStrip) read_strip = X3DRENDER_FUNCTION(library, TIFFReadEncodedStrip);
  decltype(&TIFFReadEncodedTile) read_tile = X3DRENDER_FUNCTION(library, TIFFReadEncodedTile);
  decltype(&TIFFRGBAImageOK) can_convert = X3DRENDER_FUNCTION(library, TIFFRGBAImageOK);
  decltype(&TIFFReadRGBAImageOriented) convert = X3DRENDER_FUNCTION(library, TIFFReadRGBAImageOriented);
};

/// Open at its first picture. What libtiff has to say is kept, not printed.
class TiffFile {
 public:
  /// Throws `Error`.
  TiffFile(std::string_view bytes, const SourceLocation& where);
  TiffFile(const TiffFile&) = delete;
  TiffFile& operator=(const TiffFile&) = delete;

  const Libtiff& libtiff() const { return libtiff_; }
  TIFF* handle() const { return handle_.get(); }

  /// `Type` must be the one that libtiff gives for the tag.
  template <class Type>
  Type field(uint32_t tag, Type absent = 0) const {
    libtiff_.get_field(handle(), tag, &absent);
    return absent;
  }
  PictureSize size() const { return {field<uint32_t>(TIFFTAG_IMAGEWIDTH), field<uint32_t>(TIFFTAG_IMAGELENGTH)}; }

  /// Why the last call failed.
  Error failure() const;
  /// What a decompressor said of data that it passed over, or "".
  std::string_view damage() const { return damage_.data(); }

 private:
  using Message = std::array<char, 160>;
  TIFF* open();
  static int keep_error(TIFF* tiff, void* self, const char* module, const char* format, va_list arguments);
  static int keep_warning(TIFF* tiff, void* self, const char* module, const char* format, va_list arguments);

  const Libtiff& libtiff_;
  const SourceLocation& where_;
  std::string_view bytes_;
  uint64_t position_ = 0;
  bool read_past_end_ = false;
  Message error_{}, damage_{};
  std::unique_ptr<TIFF, void (*)(TIFF*)> handle_;
};

}  // namespace x3drender::image
