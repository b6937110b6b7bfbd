// Choosing among the scenes of a web page or a ZIP archive.
#pragma once

#include <optional>
#include <span>
#include <string>

#include "readers/reader.hpp"

namespace x3drender::readers {

/// The index of the scene that is asked for, or nothing if none is. A name may be empty. Throws `UsageError`.
std::optional<size_t> requested_scene(std::span<const std::string> names, const ParseContext& context);

/// Says that the scenes other than `drawn` are left out, and how to have them.
void warn_of_other_scenes(std::span<const std::string> names, size_t drawn, int line, const ParseContext& context);

/// Mounts the archive, and gives the path of the scene to read from it. Throws `Error`.
std::filesystem::path scene_in_archive(std::string bytes, ParseContext& context);

}  // namespace x3drender::readers
