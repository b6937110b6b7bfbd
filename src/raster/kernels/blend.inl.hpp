// Blending one block's transparent fragments in order of depth, over what is opaque.
//
// The fragments come sorted by their far sides. Mostly that is the order at every sample. Where it may not be, because
// surfaces cross or share a plane, each sample sorts them for itself, 16 samples at once.

/// Each channel keeps the scale that it has in the A-buffer's words, which saves shifting it.
constexpr uint32_t color_mask(int channel) {
  return ((1U << ABuffer::kColorBits) - 1) << (channel * ABuffer::kColorBits);
}
constexpr Float3 kColorScales{color_mask(0), color_mask(1), color_mask(2)};

struct Shade {
  Floats3 color;
  Floats alpha;
};

/// The colours that were shaded into the A-buffer.
class KeptColors {
 public:
  explicit KeptColors(const ABuffer& buffer)
      : colors_(&buffer.colors[0]), alphas_(&buffer.alphas[0]), has_uniform_alphas_(buffer.has_uniform_alphas) {}

  HWY_INLINE Shade at(size_t /*place*/, const KeptFragment& fragment, size_t i) const {
    const MaskExpander expand(fragment.samples, i);
    const Words packed = expand(colors_ + fragment.first_color);
    const auto channel = [&](int c) HWY_ATTR { return to_float(as_ints(packed & splat(color_mask(c)))); };
    const float* alphas = alphas_ + fragment.first_alpha;
    return {{channel(0), channel(1), channel(2)}, has_uniform_alphas_ ? splat(*alphas) : expand(alphas)};
  }

 private:
  const uint32_t* colors_;
  const float* alphas_;
  bool has_uniform_alphas_;
};

/// Some fragments blended from near to far, each under those before it.
class Blender {
 public:
  HWY_INLINE void clear() {
    color_ = splat(Float3{0, 0, 0});
    transmittance_ = splat(1.F);
  }

  HWY_INLINE void lay_under(const Floats3& color, Floats alpha) {
    const Floats share = alpha * transmittance_;
    color_ = color_ + color * share;
    transmittance_ = transmittance_ - share;
  }

  /// Lays them all over packed colours.
  HWY_INLINE void lay_over(uint32_t* packed) const {
    const Words behind = load(packed);
    const auto channel = [&](Floats own, int c, Floats byte) HWY_ATTR {
      // A little over, so that the scale's rounding does not send an exact half down.
      return own * splat(255.0002F / kColorScales[c]) + byte * transmittance_;
    };
    const Floats3 color{channel(color_.x, 0, byte_of<0>(behind)), channel(color_.y, 1, byte_of<1>(behind)),
                        channel(color_.z, 2, byte_of<2>(behind))};
    // Each is a weighted mean of bytes. Adding 2^23 rounds it, and that number's own bits are shifted or taken off.
    const auto byte = [](Floats value) HWY_ATTR {
      assert(within(value, -0.1F, 255.4F));
      return as_words(value + splat(0x1p23F));
    };
    const Words alpha = byte(splat(255.F) + (byte_of<3>(behind) - splat(255.F)) * transmittance_);
    store((byte(color.x) & splat(255U)) | hn::ShiftLeft<8>(byte(color.y)) | hn::ShiftLeft<16>(byte(color.z)) |
              hn::ShiftLeft<24>(alpha),
          packed);
  }

 private:
  Floats3 color_;  // premultiplied
  Floats transmittance_;
};

/// One multisample of one block, and the fragments over it: those from `first` to `end` in the sorted list.
struct BlockFragments {
  HWY_INLINE uint32_t samples(size_t number) const {
    return masks != nullptr ? masks[number][multisample] : fragments[number].samples;
  }

  const int32_t* sorted;
  const KeptFragment* fragments;
  const MultisampleMasks* masks;  // null without multisampling
  size_t first, end;
  size_t multisample;
};

/// Whether two fragments that share a sample overlap in depth.
HWY_INLINE bool may_cross(const BlockFragments& over, const uint32_t* all_ranks) {
  uint64_t near_side = 0;
  uint32_t overlapped = 0;  // the samples of those so far that may reach this one's depths
  uint32_t in_doubt = 0;
  for (size_t place = over.first; place < over.end; ++place) {
    const uint32_t samples = over.samples(over.sorted[place]);
    const uint64_t ranks = all_ranks[over.sorted[place]];
    overlapped &= -static_cast<uint32_t>((ranks & kLastRank) <= near_side);
    in_doubt |= overlapped & samples;
    overlapped |= samples;
    near_side = std::max(near_side, ranks >> kRankBits);
  }
  return in_doubt != 0;
}

template <class Colors>
HWY_INLINE void blend_in_order(const BlockFragments& over, const Colors& colors, Lanes<uint32_t>& block) {
  std::array<Blender, kBlockSamples / kLanes> blenders;
  for (Blender& blender : blenders) blender.clear();
  for (size_t place = over.end; place-- > over.first;) {
    const uint32_t samples = over.samples(over.sorted[place]);
#pragma GCC unroll 2
    for (size_t i = 0; i < kBlockSamples; i += kLanes) {
      const Shade shade = colors.at(place, over.fragments[over.sorted[place]], i);
      blenders[i / kLanes].lay_under(shade.color, hn::IfThenElseZero(mask_of(samples, i), shade.alpha));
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
    for (size_t c = 0; c < 3; ++c) swap(lower.color[c], upper.color[c]);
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
template <class Colors>
HWY_INLINE void make_layer(const BlockFragments& over, size_t place, const Colors& colors, const Tile& tile,
                           const Layer& below, Layer& layer) {
  const int32_t number = over.sorted[place];
  const KeptFragment& fragment = over.fragments[number];
  const KeptTriangle& triangle = tile.a_buffer.triangles[fragment.triangle];
  const DepthSampler depth(triangle, fragment.block);
  const Float2 offset = tile.view->grid.multisample_offsets[over.multisample];
  const uint32_t samples = over.samples(number);
  for (size_t i = 0; i < kBlockSamples; i += kLanes) {
    const auto shows = mask_of(samples, i);
    const Shade shade = colors.at(place, fragment, i);
    const Ints order = splat(2 * number) - as_ints(hn::VecFromMask(kFloats, shade.alpha == splat(1.F)));
    store(hn::IfThenElse(shows, depth.at_multisamples(i, offset), load(&below.depth[i])), &layer.depth[i]);
    store(hn::IfThenElse(shows, splat(triangle.error), load(&below.error[i])), &layer.error[i]);
    store(hn::IfThenElse(shows, splat(triangle.spread), load(&below.spread[i])), &layer.spread[i]);
    store(hn::IfThenElse(hn::RebindMask(kInts, shows), order, load(&below.order[i])), &layer.order[i]);
    store3(shade.color, layer.color, i);
    store(hn::IfThenElseZero(shows, shade.alpha), &layer.alpha[i]);
  }
}

/// An insertion sort, since they are nearly in order. If they turn out not to be, a network takes over.
template <class Colors>
HWY_NOINLINE void sort_and_blend(const BlockFragments over, const Colors colors, Tile& tile, Lanes<uint32_t>& block) {
  const size_t count = over.end - over.first;
  const std::span layers(tile.a_buffer.layers.with_room_for(count + 1), count + 1);
  layers[0].depth.fill(kNoDepth);  // a floor, which nothing goes under
  const size_t most_swaps = 16 * count;
  const bool may_lift = tile.a_buffer.may_lift();
  size_t swaps = 0;
  for (size_t k = 1; k <= count; ++k) {
    make_layer(over, over.first + k - 1, colors, tile, layers[k - 1], layers[k]);
    for (size_t j = k; j > 1 && swaps < most_swaps && order_pair(layers[j - 1], layers[j], may_lift); --j) ++swaps;
  }
  if (swaps == most_swaps) sort_by_network(layers.subspan(1), may_lift);
  for (size_t i = 0; i < kBlockSamples; i += kLanes) {
    Blender blender;
    blender.clear();
    for (size_t k = count; k > 0; --k) blender.lay_under(load3(layers[k].color, i), load(&layers[k].alpha[i]));
    blender.lay_over(&block[i]);
  }
}

/// Blends the sorted A-buffer into one row of the tile's blocks.
template <bool kMultisampled, class Colors>
HWY_NOINLINE void blend_row(size_t row, const Colors colors, Tile& tile) {
  const ABuffer& buffer = tile.a_buffer;
  const size_t msaa = kMultisampled ? tile.view->grid.msaa : 1;
  const bool may_lift = buffer.may_lift();
  const uint32_t* ranks = &buffer.ranks[0];
  BlockFragments over{&buffer.sorted[0], &buffer.fragments[0], kMultisampled ? &buffer.masks[0] : nullptr};
  for (size_t block = row * kBlocksAcross; block < (row + 1) * kBlocksAcross; ++block) {
    over.first = buffer.block_starts[block];
    over.end = buffer.block_starts[block + 1];
    if (over.first == over.end) continue;
    for (over.multisample = 0; over.multisample < msaa; ++over.multisample) {
      Lanes<uint32_t>& own = tile.color[block * msaa + over.multisample];
      may_lift || may_cross(over, ranks) ? sort_and_blend(over, colors, tile, own) : blend_in_order(over, colors, own);
    }
  }
}
