// The depth test, with ties going to the file's order.
//
// Two faces in one plane get depths that differ by rounding, so each triangle has an error, and depths that are within
// the sum of their errors are a tie. Draws do not arrive in the file's order, so beside its depth a sample keeps a
// stamp, with the number of its draw and its error. stages/depth_test.cpp is the same in plain code.

/// Snapping moves a corner by up to 1/512 of a sample each way, but leaves its depth. As much again covers the floats.
constexpr float kSnapError = 0x1p-8F;
/// What the arithmetic does to a depth: four roundings of a float.
constexpr float kDepthRounding = 0x1p-22F;

/// Hierarchical Z gives a triangle this many of its errors: its own, the other's where there are no stamps to tell it,
/// and one for a bound's arithmetic.
constexpr float kErrorsInLead = 3;

/// Bounds `depth_error` by the corners alone. A sliver's slope is mostly noise, and hierarchical Z is asked before
/// there is a slope at all.
HWY_INLINE Floats most_depth_error(const DrawPlan& plan, Floats nearest, Floats farthest) {
  return (nearest - farthest) * splat(0.125F) + (plan.perspective ? nearest : splat(1.F)) * splat(0x1p-10F);
}

/// How far from the truth a triangle's depths can be, where they change by `slope` a sample and go up to `depth`.
HWY_INLINE Floats depth_error(const DrawPlan& plan, Floats slope, Floats depth) {
  const Floats inverse_w = plan.perspective ? depth : splat(1.F);
  return slope * (splat(kSnapError) + splat(plan.error_in_samples) * inverse_w) +
         inverse_w * (splat(kDepthRounding) + splat(plan.error_in_depth) * inverse_w);
}

/// A stamp has the draw's number above the top 11 bits of a float: the error, rounded up.
HWY_INLINE Ints stamp_of(const DrawPlan& plan, Floats error) {
  const Ints top_bits = hn::ShiftRight<32 - kErrorBits>(as_ints(error)) + splat(1);
  return splat(plan.latest_stamp - kErrorMask) + hn::IfThenElseZero(as_ints(error) > splat(0), top_bits);
}

HWY_INLINE Floats error_in(Ints stamps) { return as_floats(hn::ShiftLeft<32 - kErrorBits>(as_words(stamps))); }

/// What decides one triangle's ties, in every lane.
struct TieBreaker {
  HWY_INLINE TieBreaker(const Setup& setup, size_t lane)
      : error(splat(setup.depth.error[lane])), spread(splat(setup.spread[lane])), stamp(splat(setup.stamp[lane])) {}
  /// For a stroke that has this error.
  HWY_INLINE TieBreaker(const DrawPlan& plan, Floats its_error)
      : error(its_error), spread(splat(-plan.stroke_radius)), stamp(stamp_of(plan, error)) {}

  HWY_INLINE Ints is_earlier_than(Ints stamps) const {
    return hn::VecFromMask(kInts, stamps > (stamp | splat(kErrorMask)));
  }

  /// What to add to its depth against samples that have these stamps: both errors, in favour of the later.
  HWY_INLINE Floats lead_over(Ints stamps) const {
    return as_floats(as_ints(error + error_in(stamps)) | (is_earlier_than(stamps) & splat(INT32_MIN)));
  }

  /// A line or a point has one depth across its width, so half of it dips under a sloping face that it lies on. If it
  /// is the later of the two it is lifted by that much. See `Setup::spread` for the signs.
  HWY_INLINE Floats lift_against(Ints stamps, Floats spreads) const {
    const Floats dip = at_least(hn::Neg(spread) * spreads, 0);
    const Floats is_earlier = as_floats(is_earlier_than(stamps));
    return hn::IfThenElse(spread < splat(0.F), hn::AndNot(is_earlier, dip), hn::And(is_earlier, hn::Neg(dip)));
  }

  Floats error, spread;
  Ints stamp;
};

/// Of a block's samples from `first` on, those of `candidates` where the triangle passes the depth test. `slot` is the
/// index in the tile's buffers.
template <DepthTest kTest, bool kWritesDepth, class Mask>
HWY_INLINE Mask test_depth(const TieBreaker& ties, Floats depth, Mask candidates, size_t slot, size_t first,
                           Tile& tile) {
  float* depths = &tile.depth[slot][first];
  int32_t* stamps = &tile.stamps[slot][first];
  float* spreads = &tile.spreads[slot][first];
  // Within a draw, two faces in one plane have the same error.
  Floats lead = kTest == DepthTest::kInOrder ? ties.error + ties.error : ties.lead_over(load(stamps));
  if constexpr (kTest == DepthTest::kWithStrokes) lead = lead + ties.lift_against(load(stamps), load(spreads));
  const Mask passed = hn::And(candidates, depth + lead >= load(depths));
  if constexpr (kWritesDepth) {
    store(hn::IfThenElse(passed, depth, load(depths)), depths);
    if constexpr (kTest != DepthTest::kInOrder)
      store(hn::IfThenElse(hn::RebindMask(kInts, passed), ties.stamp, load(stamps)), stamps);
    if constexpr (kTest == DepthTest::kWithStrokes) store(hn::IfThenElse(passed, ties.spread, load(spreads)), spreads);
  }
  return passed;
}
