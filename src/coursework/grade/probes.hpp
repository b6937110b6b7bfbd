#pragma once

#include <deque>

#include "coursework/grade/examiner.hpp"
#include "coursework/process/scratch_folder.hpp"

namespace x3drender::grading {

/// The built-in scenes that a run needs, as files that a program can be given.
class ProbeSet {
 public:
  /// The probes take the assignment's fields of view and its longest time limit. Throws `Error`.
  ProbeSet(const Assignment& assignment, bool stages_too);

  std::deque<Examiner>& of_stages() { return stages_; }
  /// Null unless mipmaps are required.
  const Examiner* of_mipmaps() const { return mipmaps_ ? &*mipmaps_ : nullptr; }

 private:
  std::optional<ScratchFolder> folder_;
  std::deque<Examiner> stages_;
  std::optional<Examiner> mipmaps_;
};

/// From a program's answer to the probe of mipmaps.
Mipmapping mipmapping_in(const Answer& answer);

}  // namespace x3drender::grading
