#pragma once

#include <nlohmann/json.hpp>
#include <string>
#include <vector>

#include "support/files.hpp"
#include "support/program.hpp"

namespace x3drender::test {

/// A bug, as a change to the text of a routine.
struct Slip {
  std::string right, wrong;
};

/// A folder with a copy of the stand-in for the course's repository, in course/, and forks of it, in forks/.
struct Course {
  Course();

  /// Makes or replaces a fork whose gl.py has these slips.
  void fork(const std::string& student, const std::vector<Slip>& slips = {}) const;
  /// Marks the forks against `assignment` into marks/, and reads `marks`.
  Outcome grade(const std::vector<std::string>& options, const std::string& assignment = "course");
  const nlohmann::json& student(const std::string& name) const;
  const nlohmann::json& result(const std::string& name, const std::string& scene) const;
  /// The mistakes that are named outright, or else the verdict.
  std::string finding(const std::string& name, const std::string& scene) const;
  std::string page(const std::string& name) const;

  TempDir folder;
  nlohmann::json marks = nlohmann::json::object();
};

inline const Slip kUpsideDown{"GL.height / 2 - eye[1]", "GL.height / 2 + eye[1]"};
inline const Slip kNoDepthTest{" or sum(weights) < GL.nearness[y][x] - 1e-9", ""};
/// As the skeleton has it: it prints its arguments, and draws one pixel.
inline const Slip kTriangleSetStub{"    def triangle_set(points: Vector, colors: Colors) -> None:\n",
                                   "    def triangle_set(points, colors):\n"
                                   "        print('TriangleSet : pontos = {0}'.format(points))\n"
                                   "        GL.set_pixel(10, 10)\n\n"
                                   "    @staticmethod\n"
                                   "    def set_pixel(x, y):\n"
                                   "        GL.colors[y][x] = (1, 1, 1)\n\n"
                                   "    def unused(points, colors):\n"};

size_t occurrences(std::string_view text, std::string_view part);

}  // namespace x3drender::test
