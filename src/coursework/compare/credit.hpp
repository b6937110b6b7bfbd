// What a wrong picture is worth.
#pragma once

#include <vector>

#include "x3drender/compare.hpp"

namespace x3drender::marking {

/// A picture that fails is always worth clearly less than one that passes.
inline constexpr double kBestFailingScore = 0.9;
inline constexpr double kWrongSizeShare = 0.5;
/// The most for a picture of which a routine is not written, however much the other routines drew.
inline constexpr double kBestUnwrittenScore = 0.25;

/// The share that is right of what either RGB picture shows, so that an empty background earns nothing. A shape in
/// the right place with the wrong colour earns half, unless that colour is noise.
double share_right(const Image& expected, const Image& actual, const std::vector<uint8_t>& wrong);

/// For a picture that is right but for this many named mistakes.
double credit_for_slips(size_t slips);

/// For a failed comparison with this score: the better of that and what the named slips leave.
double credit_for(double score, const Diagnosis& diagnosis);

/// To thousandths.
double rounded_score(double score);

}  // namespace x3drender::marking
