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

/// A triangle's slab, in every lane.
struct Slab {
  HWY_INLINE Slab(const Setup& setup, size_t lane)
      : thickness(splat(setup.thickness[lane])), spread(splat(setup.spread[lane])), stamp(splat(setup.stamp[lane])) {}

  HWY_INLINE auto is_earlier_than(Ints stamps) const {
    return hn::RebindMask(kFloats, stamps > (stamp | splat(kThicknessMask)));
  }

  /// The depth to hold against the far sides of slabs that have these stamps: this one's near side if it is the later,
  /// and otherwise its far side less their thickness.
  HWY_INLINE Floats against(Ints stamps, Floats far_side) const {
    return hn::IfThenElse(is_earlier_than(stamps), far_side - thickness_in(stamps), far_side + thickness);
  }

  /// A line or a point has one depth across its width, so half of it dips under a sloping face that it lies on. If it
  /// is the later of the two it is lifted by that much. See `Setup::spread` for the signs.
  HWY_INLINE Floats lift_against(Ints stamps, Floats spreads) const {
    const Floats dip = at_least(hn::Neg(spread) * spreads, 0);
    const auto is_earlier = is_earlier_than(stamps);
    return hn::IfThenElse(spread < splat(0.F), hn::IfThenZeroElse(is_earlier, dip),
                          hn::IfThenElseZero(is_earlier, hn::Neg(dip)));
  }

  Floats thickness, spread;
  Ints stamp;
};

/// Of a block's samples from `first` on, those of `candidates` where the slab passes the depth test.
template <DepthTest kTest, bool kWritesDepth, class Mask>
HWY_INLINE Mask test_depth(const Slab& slab, Floats far_side, Mask candidates, uint32_t block, size_t first,
                           Tile& tile) {
  float* depths = &tile.depth[block][first];
  int32_t* stamps = &tile.stamps[block][first];
  float* spreads = &tile.spreads[block][first];
  Floats depth = far_side + slab.thickness;
  if constexpr (kTest != DepthTest::kInOrder) depth = slab.against(load(stamps), far_side);
  if constexpr (kTest == DepthTest::kWithStrokes) depth = depth + slab.lift_against(load(stamps), load(spreads));
  const Mask passed = hn::And(candidates, depth >= load(depths));
  if constexpr (kWritesDepth) {
    store(hn::IfThenElse(passed, far_side, load(depths)), depths);
    if constexpr (kTest != DepthTest::kInOrder)
      store(hn::IfThenElse(hn::RebindMask(kInts, passed), slab.stamp, load(stamps)), stamps);
    if constexpr (kTest == DepthTest::kWithStrokes) store(hn::IfThenElse(passed, slab.spread, load(spreads)), spreads);
  }
  return passed;
}

/// Clears what the test keeps beside the z-buffer.
inline void use_depth_test(DepthTest test, Tile& tile) {
  tile.depth_test = test;
  if (test == DepthTest::kInOrder) return;
  for (Lanes<int32_t>& stamps : tile.stamps) stamps.fill(INT32_MIN);
  if (test == DepthTest::kWithStrokes) tile.spreads = {};
}
