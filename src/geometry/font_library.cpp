#include "geometry/font_library.hpp"

namespace x3drender::geometry {
namespace {

/// An upright font stands in for a missing italic by leaning over.
Glyph make_glyph(const FontFile& font, int number, bool lean) {
  Glyph glyph{fill_outline(font.contours(number)), font.advance(number), &font, number};
  for (Vec2& point : glyph.outline.points) point.x += lean ? 0.2 * point.y : 0;
  return glyph;
}

}  // namespace

const FontFile* FontLibrary::file(const InstalledFont& font) {
  const auto [place, is_new] = files_.try_emplace({font.path, font.face});
  if (is_new) place->second = FontFile::open(font.path, font.face);
  return place->second.get();
}

FontLibrary::Typeface* FontLibrary::typeface(const FontRequest& request) {
  const std::lock_guard lock(mutex_);
  const auto [place, is_new] = typefaces_.try_emplace(request);
  Typeface& found = place->second;
  if (is_new) {
    found.fonts = fixed_ ? fixed_fonts(request) : system_.matches(request);
    found.italic = request.italic;
    for (size_t i = 0; i < found.fonts.size() && found.first_font == nullptr; ++i)
      found.first_font = file(found.fonts[i]);
  }
  return found.first_font != nullptr ? &found : nullptr;
}

const Glyph& FontLibrary::glyph(Typeface& typeface, char32_t character) {
  const std::lock_guard lock(mutex_);
  if (const auto known = typeface.glyphs.find(character); known != typeface.glyphs.end()) return known->second;
  for (const InstalledFont& installed : typeface.fonts) {
    const FontFile* font = installed.has_character(character) ? file(installed) : nullptr;
    const int number = font != nullptr ? font->glyph_of(character) : 0;
    if (number != 0)
      return typeface.glyphs[character] = make_glyph(*font, number, typeface.italic && !installed.slanted);
  }
  return typeface.glyphs[character] = make_glyph(*typeface.first_font, 0, false);
}

}  // namespace x3drender::geometry
