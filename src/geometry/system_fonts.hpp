// Asks fontconfig which fonts are installed. It is loaded at run time, so that scenes without text never pay for it.
#pragma once

#include <functional>
#include <memory>
#include <string>
#include <tuple>
#include <vector>

namespace x3drender::geometry {

struct FontRequest {
  std::vector<std::string> families;  // best first, in fontconfig's names
  bool bold = false;
  bool italic = false;
  std::string language;

  bool operator<(const FontRequest& other) const {
    return std::tie(families, bold, italic, language) <
           std::tie(other.families, other.bold, other.italic, other.language);
  }
};

struct InstalledFont {
  std::string path;
  int face = 0;
  bool slanted = false;
  std::function<bool(char32_t)> has_character;  // valid for as long as the `SystemFonts`
};

/// DejaVu's face for the request's last, generic family, found without fontconfig and its settings. Empty if it is
/// not installed.
std::vector<InstalledFont> fixed_fonts(const FontRequest& request);

class SystemFonts {
 public:
  SystemFonts();
  ~SystemFonts();

  /// The best match, then the fonts that add characters to it. Empty without fontconfig or without fonts.
  std::vector<InstalledFont> matches(const FontRequest& request);

 private:
  struct Fontconfig;
  std::unique_ptr<Fontconfig> fontconfig_;
};

}  // namespace x3drender::geometry
