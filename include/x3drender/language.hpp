#pragma once

namespace x3drender {

/// Of advice and reports. The names of verdicts, mistakes and stages are the same in all.
enum class Language { kEnglish, kPortuguese };

}  // namespace x3drender
