// Blending one block's transparent fragments in order of depth, over what is opaque.
//
// The fragments come sorted by their far sides. Mostly that is the order at every sample. Where it may not be, because
// surfaces cross or share a plane, each sample sorts them for itself, 16 samples at once.

/// Some fragments blended from near to far, each under those before it.
class Blender {
 public:
  HWY_INLINE void clear() {
    color_ = splat(Float3{0, 0, 0});
    transmittance_ = splat(1.F);
  }

  /// With a colour from the A-buffer.
  HWY_INLINE void lay_under(Words color, Floats alpha) {
    const auto channel = [&](int c) HWY_ATTR { return to_float(as_ints(color & splat(kFull << (c * kBits)))); };
    const Floats share = alpha * transmittance_;
    color_ = color_ + Floats3{channel(0), channel(1), channel(2)} * share;
    transmittance_ = transmittance_ - share;
  }

  /// Lays them all over packed colours.
  HWY_INLINE void lay_over(uint32_t* packed) const {
    const Words behind = load(packed);
    const auto channel = [&](Floats own, int c, Floats byte) HWY_ATTR {
      // A little over, so that the scale's rounding does not send an exact half down.
      return rounded(
          at_most(own * splat(255.0002F / static_cast<float>(kFull << (c * kBits))) + byte * transmittance_, 255));
    };
    const Words alpha = rounded(splat(255.F) - byte_of<3>(hn::Not(behind)) * transmittance_);
    store(channel(color_.x, 0, byte_of<0>(behind)) | hn::ShiftLeft<8>(channel(color_.y, 1, byte_of<1>(behind))) |
              hn::ShiftLeft<16>(channel(color_.z, 2, byte_of<2>(behind))) | hn::ShiftLeft<24>(alpha),
          packed);
  }

 private:
  static constexpr int kBits = ABuffer::kColorBits;
  static constexpr uint32_t kFull = (1 << kBits) - 1;

  /// Premultiplied. Each channel keeps the scale that it has in the A-buffer's words, which saves shifting it.
  Floats3 color_;
  Floats transmittance_;
};

/// One multisample of one block, and the fragments over it.
struct BlockFragments {
  HWY_INLINE uint32_t samples(size_t number) const {
    return is_multisampled ? buffer.masks[number][multisample] : buffer.fragments[number].samples;
  }

  const ABuffer& buffer;
  std::span<const int32_t> numbers;
  bool is_multisampled;
  size_t multisample;
};

/// Whether two fragments that share a sample overlap in depth.
HWY_INLINE bool may_cross(const BlockFragments& fragments) {
  const ABuffer& buffer = fragments.buffer;
  uint64_t near_side = 0;
  uint32_t overlapped = 0;  // the samples of those so far that may reach this one's depths
  uint32_t in_doubt = 0;
  for (const int32_t number : fragments.numbers) {
    const uint32_t samples = fragments.samples(number);
    const uint64_t ranks = buffer.ranks[number];
    overlapped &= -static_cast<uint32_t>((ranks & kLastRank) <= near_side);
    in_doubt |= overlapped & samples;
    overlapped |= samples;
    near_side = std::max(near_side, ranks >> kRankBits);
    __builtin_prefetch(&buffer.colors[buffer.fragments[number].first_color]);
  }
  return in_doubt != 0;
}

HWY_INLINE void blend_in_order(const BlockFragments& fragments, Lanes<uint32_t>& block) {
  const ABuffer& buffer = fragments.buffer;
  std::array<Blender, kBlockSamples / kLanes> blenders;
  for (Blender& blender : blenders) blender.clear();
  for (size_t k = fragments.numbers.size(); k-- > 0;) {
    const KeptFragment& fragment = buffer.fragments[fragments.numbers[k]];
    const uint32_t samples = fragments.samples(fragments.numbers[k]);
    const float* alphas = &buffer.alphas[fragment.first_alpha];
#pragma GCC unroll 2
    for (size_t i = 0; i < kBlockSamples; i += kLanes) {
      const MaskExpander expand(fragment.samples, i);
      const Floats alpha = buffer.has_uniform_alphas ? splat(*alphas) : expand(alphas);
      blenders[i / kLanes].lay_under(expand(&buffer.colors[fragment.first_color]), keep_lanes(samples, i, alpha));
    }
  }
#pragma GCC unroll 2
  for (size_t i = 0; i < kBlockSamples; i += kLanes) blenders[i / kLanes].lay_over(&block[i]);
}

/// What the upper of two layers gains in depth where one is a stroke that came after a face, and either is solid.
HWY_INLINE Floats lift_between(const Layer& lower, const Layer& upper, size_t i) {
  const Floats dip = at_least(hn::Neg(load(&lower.spread[i]) * load(&upper.spread[i])), 0);
  const auto is_later = hn::RebindMask(kFloats, load(&upper.order[i]) > load(&lower.order[i]));
  const auto is_solid = hn::RebindMask(kFloats, hn::TestBit(load(&lower.order[i]) | load(&upper.order[i]), splat(1)));
  const Floats lift = hn::IfThenElse(load(&upper.spread[i]) < splat(0.F), hn::IfThenElseZero(is_later, dip),
                                     hn::IfThenZeroElse(is_later, hn::Neg(dip)));
  return hn::IfThenElseZero(is_solid, lift);
}

/// Swaps two layers at the samples where the upper belongs underneath, and returns whether there were any. Depths
/// within their errors go in the file's order.
HWY_INLINE bool order_pair(Layer& lower, Layer& upper, bool may_lift) {
  uint32_t swapped = 0;
#pragma GCC unroll 2
  for (size_t i = 0; i < kBlockSamples; i += kLanes) {
    const Ints is_earlier = (load(&upper.order[i]) - load(&lower.order[i])) & splat(INT32_MIN);
    Floats lead = as_floats(as_ints(load(&upper.error[i]) + load(&lower.error[i])) | is_earlier);
    if (may_lift) lead = lead + lift_between(lower, upper, i);
    swapped |= bits_of(load(&upper.depth[i]) + lead < load(&lower.depth[i])) << i;
  }
  if (swapped == 0) return false;
  for (size_t i = 0; i < kBlockSamples; i += kLanes) {
    const auto swap = [&](auto& below, auto& above) HWY_ATTR {
      const auto was_below = load(&below[i]);
      const auto mask = hn::RebindMask(hn::DFromV<decltype(load(&below[i]))>(), mask_of(swapped, i));
      store(hn::IfThenElse(mask, load(&above[i]), was_below), &below[i]);
      store(hn::IfThenElse(mask, was_below, load(&above[i])), &above[i]);
    };
    swap(lower.depth, upper.depth);
    swap(lower.error, upper.error);
    swap(lower.spread, upper.spread);
    swap(lower.order, upper.order);
    swap(lower.color, upper.color);
    swap(lower.alpha, upper.alpha);
  }
  return true;
}

/// Batcher's merge exchange, a sorting network: Knuth, "The Art of Computer Programming", algorithm 5.2.2M.
HWY_NOINLINE void sort_by_network(std::span<Layer> layers, bool may_lift) {
  const size_t top = std::bit_ceil(layers.size()) / 2;
  for (size_t p = top; p > 0; p /= 2) {
    for (size_t q = top, r = 0, d = p; d > 0; d = q - p, q /= 2, r = p) {
      for (size_t k = 0; k + d < layers.size(); ++k) {
        if ((k & p) == r) order_pair(layers[k], layers[k + d], may_lift);
      }
    }
  }
}

/// Where a fragment is absent, its layer is a clear copy of the one below, and so is in nobody's way.
HWY_INLINE void make_layer(const BlockFragments& fragments, int32_t number, const Float2& offset, const Layer& below,
                           Layer& layer) {
  const KeptFragment& fragment = fragments.buffer.fragments[number];
  const KeptTriangle& triangle = fragments.buffer.triangles[fragment.triangle];
  const DepthSampler depth(triangle, fragment.block);
  const uint32_t samples = fragments.samples(number);
#pragma GCC unroll 2
  for (size_t i = 0; i < kBlockSamples; i += kLanes) {
    const auto shows = mask_of(samples, i);
    const MaskExpander expand(fragment.samples, i);
    const Floats alpha = expand(&fragments.buffer.alphas[fragment.first_alpha]);
    const Ints order = splat(2 * number) - as_ints(hn::VecFromMask(kFloats, alpha == splat(1.F)));
    store(hn::IfThenElse(shows, depth.at_multisamples(i, offset), load(&below.depth[i])), &layer.depth[i]);
    store(hn::IfThenElse(shows, splat(triangle.error), load(&below.error[i])), &layer.error[i]);
    store(hn::IfThenElse(shows, splat(triangle.spread), load(&below.spread[i])), &layer.spread[i]);
    store(hn::IfThenElse(hn::RebindMask(kInts, shows), order, load(&below.order[i])), &layer.order[i]);
    store(expand(&fragments.buffer.colors[fragment.first_color]), &layer.color[i]);
    store(hn::IfThenElseZero(shows, alpha), &layer.alpha[i]);
  }
}

/// An insertion sort, since they are nearly in order. If they turn out not to be, a network takes over.
HWY_NOINLINE void sort_and_blend(const BlockFragments& fragments, const Float2& offset, Scratch<Layer>& room,
                                 Lanes<uint32_t>& block) {
  const size_t count = fragments.numbers.size();
  const std::span layers(room.with_room_for(count + 1), count + 1);
  layers[0].depth.fill(kNoDepth);  // a floor, which nothing goes under
  const size_t most_swaps = 16 * count;
  const bool may_lift = fragments.buffer.may_lift();
  size_t swaps = 0;
  for (size_t k = 1; k <= count; ++k) {
    make_layer(fragments, fragments.numbers[k - 1], offset, layers[k - 1], layers[k]);
    for (size_t j = k; j > 1 && swaps < most_swaps && order_pair(layers[j - 1], layers[j], may_lift); --j) ++swaps;
  }
  if (swaps == most_swaps) sort_by_network(layers.subspan(1), may_lift);
  for (size_t i = 0; i < kBlockSamples; i += kLanes) {
    Blender blender;
    blender.clear();
    for (size_t k = count; k > 0; --k) blender.lay_under(load(&layers[k].color[i]), load(&layers[k].alpha[i]));
    blender.lay_over(&block[i]);
  }
}

/// Blends the sorted A-buffer into the tile.
HWY_NOINLINE void blend_fragments(Tile& tile) {
  const SampleGrid& grid = tile.view->grid;
  const size_t msaa = grid.msaa;
  ABuffer& buffer = tile.a_buffer;
  for (size_t block = 0; block < kTileBlocks; ++block) {
    const size_t first = buffer.block_starts[block];
    const std::span numbers(&buffer.sorted[first], buffer.block_starts[block + 1] - first);
    if (numbers.empty()) continue;
    for (size_t s = 0; s < msaa; ++s) {
      const BlockFragments fragments{buffer, numbers, msaa > 1, s};
      Lanes<uint32_t>& colors = tile.color[block * msaa + s];
      buffer.may_lift() || may_cross(fragments)
          ? sort_and_blend(fragments, grid.multisample_offsets[s], buffer.layers, colors)
          : blend_in_order(fragments, colors);
    }
  }
}
