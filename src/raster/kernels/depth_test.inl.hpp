// The depth test, with ties going to the file's order.
//
// Two faces in one plane get depths that differ by rounding, so a fragment is taken as a slab that is sure to hold its
// true depth. The z-buffer keeps the slab's far side. Slabs that overlap are a tie, and the later in the file wins.
// Draws do not arrive in that order, so each sample also keeps a stamp that names its draw.

/// Snapping moves a corner by up to 1/512 of a sample each way, but leaves its depth. As much again covers the floats.
constexpr float kSnapError = 0x1p-8F;
/// What the arithmetic does to a depth: four roundings of a float.
constexpr float kDepthRounding = 0x1p-22F;

/// Bounds `depth_error` by the corners alone. A sliver's slope is mostly noise, and hierarchical Z is asked before
/// there is a slope at all.
HWY_INLINE Floats most_depth_error(const DrawPlan& plan, Floats nearest, Floats farthest) {
  return (nearest - farthest) * splat(0.5F) + (plan.perspective ? nearest : splat(1.F)) * splat(0x1p-10F);
}

/// How far from the truth a triangle's depths can be, where they change by `slope` a sample and go up to `depth`.
HWY_INLINE Floats depth_error(const DrawPlan& plan, Floats slope, Floats depth) {
  const Floats inverse_w = plan.perspective ? depth : splat(1.F);
  return slope * (splat(kSnapError) + splat(plan.error_in_samples) * inverse_w) +
         inverse_w * (splat(kDepthRounding) + splat(plan.error_in_depth) * inverse_w);
}

/// A stamp has the draw's number above the top 11 bits of a float: the slab's thickness, rounded up.
HWY_INLINE Ints stamp_of(const DrawPlan& plan, Floats thickness) {
  const Ints top_bits = hn::ShiftRight<32 - kThicknessBits>(as_ints(thickness)) + splat(1);
  return splat(plan.latest_stamp - kThicknessMask) + hn::IfThenElseZero(as_ints(thickness) > splat(0), top_bits);
}

HWY_INLINE Floats thickness_in(Ints stamps) { return as_floats(hn::ShiftLeft<32 - kThicknessBits>(as_words(stamps))); }

/// The depth with which a triangle challenges the far sides of slabs that have these stamps: its near side if it is
/// the later, and otherwise its far side less their thickness.
HWY_INLINE Floats challenge(const Setup& setup, size_t lane, Floats far_side, Ints stamps) {
  const auto is_earlier = hn::RebindMask(kFloats, stamps > splat(setup.plan->latest_stamp));
  return hn::IfThenElse(is_earlier, far_side - thickness_in(stamps), far_side + splat(setup.thickness[lane]));
}

/// A line or a point has one depth across its width, so half of it dips under a sloping face that it lies on. If it
/// is the later of the two it is lifted by that much. See `Setup::spread` for the signs.
HWY_INLINE Floats stroke_lift(const Setup& setup, size_t lane, Ints stamps, Floats spreads) {
  const Floats dip = at_least(splat(-setup.spread[lane]) * spreads, 0);
  const auto is_earlier = hn::RebindMask(kFloats, stamps > splat(setup.plan->latest_stamp));
  return setup.spread[lane] < 0 ? hn::IfThenZeroElse(is_earlier, dip) : hn::IfThenElseZero(is_earlier, hn::Neg(dip));
}

/// Of a block's samples from `first` on, those of `candidates` where the triangle passes the depth test.
template <bool kWritesDepth, class Mask>
HWY_INLINE Mask test_depth(const Setup& setup, size_t lane, Floats far_side, Mask candidates, uint32_t block,
                           size_t first, Tile& tile) {
  const Floats old_far_side = load(&tile.depth[block][first]);
  const Ints old_stamps = load(&tile.stamps[block][first]);
  Floats depth = challenge(setup, lane, far_side, old_stamps);
  float* spreads = tile.has_strokes_and_faces ? &tile.spreads[block][first] : nullptr;
  if (spreads != nullptr) depth = depth + stroke_lift(setup, lane, old_stamps, load(spreads));
  const Mask passed = hn::And(candidates, depth >= old_far_side);
  if constexpr (kWritesDepth) {
    store(hn::IfThenElse(passed, far_side, old_far_side), &tile.depth[block][first]);
    store(hn::IfThenElse(hn::RebindMask(kInts, passed), splat(setup.stamp[lane]), old_stamps),
          &tile.stamps[block][first]);
    if (spreads != nullptr) store(hn::IfThenElse(passed, splat(setup.spread[lane]), load(spreads)), spreads);
  }
  return passed;
}
