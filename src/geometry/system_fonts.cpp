#include "geometry/system_fonts.hpp"

#include <dlfcn.h>
#include <fontconfig/fontconfig.h>

#include <filesystem>

namespace x3drender::geometry {
namespace {

const FcChar8* fc_text(const std::string& text) { return reinterpret_cast<const FcChar8*>(text.c_str()); }

}  // namespace

// The library's function of this name. All of them are in every release since 2.1.
#define X3DRENDER_FC(name) reinterpret_cast<decltype(&(name))>(dlsym(library, #name))

struct SystemFonts::Fontconfig {
  // It keeps caches of its own for the whole process, so it is never unloaded.
  void* library = dlopen("libfontconfig.so.1", RTLD_LAZY | RTLD_LOCAL | RTLD_NODELETE);
  FcConfig* config = library != nullptr ? X3DRENDER_FC(FcInitLoadConfigAndFonts)() : nullptr;
  std::vector<FcFontSet*> results;

  ~Fontconfig() {
    for (FcFontSet* fonts : results) X3DRENDER_FC(FcFontSetDestroy)(fonts);
    if (config != nullptr) X3DRENDER_FC(FcConfigDestroy)(config);
    if (library != nullptr) dlclose(library);
  }

  /// The locale must not change a picture, but substitution adds its languages to any pattern that does not list
  /// "und", the undetermined language.
  void set_language(FcPattern* pattern, const std::string& language, bool with_undetermined) const {
    X3DRENDER_FC(FcPatternDel)(pattern, FC_LANG);
    X3DRENDER_FC(FcPatternAddString)(pattern, FC_LANG, fc_text(language));
    if (!with_undetermined) return;
    FcLangSet* undetermined = X3DRENDER_FC(FcLangSetCreate)();
    X3DRENDER_FC(FcLangSetAdd)(undetermined, fc_text("und"));
    X3DRENDER_FC(FcPatternAddLangSet)(pattern, FC_LANG, undetermined);
    X3DRENDER_FC(FcLangSetDestroy)(undetermined);
  }

  const FcFontSet* sort(const FontRequest& request) {
    FcPattern* pattern = X3DRENDER_FC(FcPatternCreate)();
    const auto add_text = X3DRENDER_FC(FcPatternAddString);
    const auto add_integer = X3DRENDER_FC(FcPatternAddInteger);
    for (const std::string& family : request.families) add_text(pattern, FC_FAMILY, fc_text(family));
    const std::string language = request.language.empty() ? "en" : request.language;
    set_language(pattern, language, true);
    add_integer(pattern, FC_WEIGHT, request.bold ? FC_WEIGHT_BOLD : FC_WEIGHT_REGULAR);
    add_integer(pattern, FC_SLANT, request.italic ? FC_SLANT_ITALIC : FC_SLANT_ROMAN);
    X3DRENDER_FC(FcConfigSubstitute)(config, pattern, FcMatchPattern);
    set_language(pattern, language, false);
    X3DRENDER_FC(FcDefaultSubstitute)(pattern);
    FcResult result = FcResultMatch;
    FcFontSet* fonts = X3DRENDER_FC(FcFontSort)(config, pattern, FcTrue, nullptr, &result);
    X3DRENDER_FC(FcPatternDestroy)(pattern);
    if (fonts != nullptr) results.push_back(fonts);
    return fonts;
  }

  void describe(const FcPattern* font, std::vector<InstalledFont>& list) const {
    FcChar8* path = nullptr;
    FcCharSet* characters = nullptr;
    if (X3DRENDER_FC(FcPatternGetString)(font, FC_FILE, 0, &path) != FcResultMatch) return;
    if (X3DRENDER_FC(FcPatternGetCharSet)(font, FC_CHARSET, 0, &characters) != FcResultMatch) return;
    int index = 0;
    int slant = FC_SLANT_ROMAN;
    X3DRENDER_FC(FcPatternGetInteger)(font, FC_INDEX, 0, &index);
    X3DRENDER_FC(FcPatternGetInteger)(font, FC_SLANT, 0, &slant);
    const auto has = X3DRENDER_FC(FcCharSetHasChar);
    // The index's upper half names an instance of a variable font, which stb_truetype cannot make.
    list.push_back({reinterpret_cast<const char*>(path), index & 0xFFFF, slant != FC_SLANT_ROMAN,
                    [has, characters](char32_t character) { return has(characters, character) != FcFalse; }});
  }
};

#undef X3DRENDER_FC

std::vector<InstalledFont> fixed_fonts(const FontRequest& request) {
  const std::string generic = request.families.empty() ? "serif" : request.families.back();
  const std::string family = generic == "serif" ? "Serif" : generic == "monospace" ? "SansMono" : "Sans";
  std::vector<InstalledFont> list;
  // Sans has the most characters. Italics are not in every package, so they are always made by leaning.
  for (const std::string& face : {family + (request.bold ? "-Bold" : ""), std::string("Sans")}) {
    for (const char* folder : {"truetype/dejavu", "dejavu", "TTF"}) {
      const auto file = std::filesystem::path("/usr/share/fonts") / folder / ("DejaVu" + face + ".ttf");
      if (std::error_code ignored; !std::filesystem::exists(file, ignored)) continue;
      list.push_back({file, 0, false, [](char32_t) { return true; }});
      break;
    }
    if (list.empty()) break;
  }
  return list;
}

SystemFonts::SystemFonts() = default;

SystemFonts::~SystemFonts() = default;

std::vector<InstalledFont> SystemFonts::matches(const FontRequest& request) {
  if (!fontconfig_) fontconfig_ = std::make_unique<Fontconfig>();
  const FcFontSet* fonts = fontconfig_->config != nullptr ? fontconfig_->sort(request) : nullptr;
  std::vector<InstalledFont> list;
  for (int i = 0; fonts != nullptr && i < fonts->nfont; ++i) fontconfig_->describe(fonts->fonts[i], list);
  return list;
}

}  // namespace x3drender::geometry
