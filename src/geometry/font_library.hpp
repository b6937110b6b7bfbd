#pragma once

#include <map>
#include <mutex>

#include "geometry/system_fonts.hpp"
#include "geometry/truetype.hpp"

namespace x3drender::geometry {

/// In ems.
struct Glyph {
  FilledOutline outline;
  double advance = 0;
  const FontFile* font = nullptr;
  int number = 0;  // in its font; 0 if no font has the character
};

/// The fonts and glyphs that a scene has needed so far, which last as long as it does. Making one loads nothing.
/// Thread-safe.
class FontLibrary {
 public:
  /// The fonts that answer one request.
  struct Typeface {
    std::vector<InstalledFont> fonts;
    const FontFile* first_font = nullptr;
    bool italic = false;
    std::map<char32_t, Glyph> glyphs;
  };

  /// If `fixed`, the fonts are those of `fixed_fonts`.
  explicit FontLibrary(bool fixed = false) : fixed_(fixed) {}

  /// Null if the system has no usable font at all.
  Typeface* typeface(const FontRequest& request);
  /// From the first of the typeface's fonts that has the character.
  const Glyph& glyph(Typeface& typeface, char32_t character);

 private:
  const FontFile* file(const InstalledFont& font);

  bool fixed_;
  std::mutex mutex_;
  SystemFonts system_;
  std::map<FontRequest, Typeface> typefaces_;
  std::map<std::pair<std::string, int>, std::unique_ptr<FontFile>> files_;
};

}  // namespace x3drender::geometry
