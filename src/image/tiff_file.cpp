#include "image/tiff_file.hpp"

#include <cstdio>
#include <sonames.hpp>

#include "core/text.hpp"

namespace x3drender::image {
namespace {

const Libtiff& load_libtiff(const SourceLocation& where) {
  static const Libtiff loaded{{X3DRENDER_TIFF_SONAME, "a TIFF picture", where}};
  return loaded;
}

}  // namespace

TiffFile::TiffFile(std::string_view bytes, const SourceLocation& where)
    : libtiff_(load_libtiff(where)), where_(where), bytes_(bytes), handle_(open(), libtiff_.close) {
  if (!handle_) throw read_past_end_ ? cut_short(where) : failure();
}

TIFF* TiffFile::open() {
  const auto read = [](thandle_t self, void* to, tmsize_t size) -> tmsize_t {
    TiffFile& file = *static_cast<TiffFile*>(self);
    const auto count = static_cast<tmsize_t>(bytes_at(file.bytes_, file.position_).copy(static_cast<char*>(to), size));
    file.position_ += count;
    file.read_past_end_ = file.read_past_end_ || count < size;
    return count;
  };
  const auto seek = [](thandle_t self, toff_t offset, int from) -> toff_t {
    TiffFile& file = *static_cast<TiffFile*>(self);
    return file.position_ = offset + (from == SEEK_CUR ? file.position_ : from == SEEK_END ? file.bytes_.size() : 0);
  };
  const auto size = [](thandle_t self) -> toff_t { return static_cast<TiffFile*>(self)->bytes_.size(); };
  const auto write = [](thandle_t, void*, tmsize_t) -> tmsize_t { return -1; };
  const auto close = [](thandle_t) { return 0; };
  const SharedLibrary& library = libtiff_.library;
#if TIFFLIB_VERSION >= 20221213  // 4.5
  const std::unique_ptr<TIFFOpenOptions, void (*)(TIFFOpenOptions*)> options(
      X3DRENDER_FUNCTION(library, TIFFOpenOptionsAlloc)(), X3DRENDER_FUNCTION(library, TIFFOpenOptionsFree));
  if (!options) throw std::bad_alloc();
  X3DRENDER_FUNCTION(library, TIFFOpenOptionsSetErrorHandlerExtR)(options.get(), keep_error, this);
  X3DRENDER_FUNCTION(library, TIFFOpenOptionsSetWarningHandlerExtR)(options.get(), keep_warning, this);
  return X3DRENDER_FUNCTION(library, TIFFClientOpenExt)("TIFF", "rm", this, read, write, seek, close, size, nullptr,
                                                        nullptr, options.get());
#else
  // Before that, the only handlers are the whole process's, and they print.
  [[maybe_unused]] static const std::array silenced{X3DRENDER_FUNCTION(library, TIFFSetErrorHandler)(nullptr),
                                                    X3DRENDER_FUNCTION(library, TIFFSetWarningHandler)(nullptr)};
  return X3DRENDER_FUNCTION(library, TIFFClientOpen)("TIFF", "rm", this, read, write, seek, close, size, nullptr,
                                                     nullptr);
#endif
}

Error TiffFile::failure() const {
  return damaged_picture(where_, error_[0] != '\0' ? printable(error_.data()) : "libtiff cannot read it");
}

int TiffFile::keep_error(TIFF* /*tiff*/, void* self, const char* /*module*/, const char* format, va_list arguments) {
  Message& error = static_cast<TiffFile*>(self)->error_;
  std::vsnprintf(error.data(), error.size(), format, arguments);
  return 1;
}

/// Most warnings are about tags that have no bearing on the pixels.
int TiffFile::keep_warning(TIFF* /*tiff*/, void* self, const char* module, const char* format, va_list arguments) {
  Message& damage = static_cast<TiffFile*>(self)->damage_;
  const std::string_view from = module != nullptr ? module : "";
  if (damage[0] == '\0' && (from == "JPEGLib" || from == "PackBitsDecode" || from.starts_with("Fax"))) {
    std::vsnprintf(damage.data(), damage.size(), format, arguments);
  }
  return 1;
}

}  // namespace x3drender::image
