#pragma once

#include <filesystem>

namespace x3drender {

/// Gives an open file the owner, mode, ACL and other extended attributes of the one that it is to replace, as far as
/// this user may. False if that one has an ACL that the new file cannot have, or not with the same meaning.
bool inherit_attributes(int file, const std::filesystem::path& replaced);

}  // namespace x3drender
