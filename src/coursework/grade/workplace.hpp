// What a student's program finds around it.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "x3drender/scene.hpp"

namespace x3drender::grading {

/// Copies the scene and the files that it has used, and nothing that lies beside them. Gives the scene's new path.
std::filesystem::path copy_scene(const Scene& scene, const std::filesystem::path& folder);
/// Makes what lies beside `scene_copy` appear in `work` too, for forks that open textures from their working folder.
void link_neighbours(const std::filesystem::path& scene_copy, const std::filesystem::path& work);

/// Where `pip install --user` puts packages, which Python finds through the home folder that we replace.
std::filesystem::path python_user_base();
/// Only what finds software is passed on: the marker's own environment may hold secrets, and its locale must not count.
std::vector<std::string> program_environment(const std::filesystem::path& scratch);
/// The interpreter that `python` starts, if it is a version manager's shim, such as pyenv's, which would not work in a
/// sandbox.
std::filesystem::path real_python(const std::filesystem::path& python);

}  // namespace x3drender::grading
