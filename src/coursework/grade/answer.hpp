#pragma once

#include <fmt/core.h>

#include "coursework/marks/marks.hpp"

namespace x3drender::grading {

/// What a submission gave for one picture, or one set of matrices.
struct Answer {
  std::optional<Verdict> failure;
  Wording wording;    // about the failure, and about which file was taken
  std::string bytes;  // a picture file, or text with matrices
  std::string log;
  std::string routines;  // of a fork: a line for each, "stub NODE" or "written NODE", where its source tells
};

template <class... Values>
Phrase phrase(std::string key, const Values&... values) {
  return {std::move(key), {fmt::format("{}", values)...}};
}

template <class... Values>
Answer failed(Verdict verdict, std::string key, const Values&... values) {
  return {verdict, {phrase(std::move(key), values...)}};
}

}  // namespace x3drender::grading
