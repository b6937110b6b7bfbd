// Blending one block's transparent fragments from far to near, over what is opaque.
//
// The fragments come sorted by their far sides. Mostly that is the order at every sample. Where it may not be, because
// surfaces cross or share a plane, each sample sorts them for itself, 16 samples at once.

/// A block's colours from lane `first` on, while fragments are laid over them.
class Blender {
 public:
  Blender() = default;
  HWY_INLINE explicit Blender(Words packed)
      : color_{byte_of<0>(packed) * splat(kScales[0]), byte_of<1>(packed) * splat(kScales[1]),
               byte_of<2>(packed) * splat(kScales[2])},
        clearness_(splat(255.F) - byte_of<3>(packed)) {}

  /// "Over", with a colour from the A-buffer.
  HWY_INLINE void lay_over(Words color, Floats alpha) {
    const auto channel = [&](int c) HWY_ATTR { return to_float(as_ints(color & splat(kFull << (c * kBits)))); };
    color_ = color_ + (Floats3{channel(0), channel(1), channel(2)} - color_) * alpha;
    clearness_ = clearness_ * (splat(1.F) - alpha);
  }

  HWY_INLINE Words packed() const {
    // A little over, so that the scales' rounding does not send an exact half down.
    const auto byte = [](Floats value, float scale)
                          HWY_ATTR { return rounded(at_least(value * splat(1.000001F / scale), 0)); };
    return byte(color_.x, kScales[0]) | hn::ShiftLeft<8>(byte(color_.y, kScales[1])) |
           hn::ShiftLeft<16>(byte(color_.z, kScales[2])) | hn::ShiftLeft<24>(rounded(splat(255.F) - clearness_));
  }

 private:
  static constexpr int kBits = ABuffer::kColorBits;
  static constexpr uint32_t kFull = (1 << kBits) - 1;
  /// Each channel is kept at the scale that it has in the A-buffer's words, which saves shifting it.
  static constexpr Float3 kScales{kFull / 255.F, (kFull << kBits) / 255.F, (kFull << 2 * kBits) / 255.F};

  Floats3 color_;  // premultiplied
  Floats clearness_;
};

/// One multisample of one block, and the fragments over it.
struct BlockFragments {
  HWY_INLINE uint32_t number(size_t k) const { return static_cast<uint32_t>(sorted[k]); }
  HWY_INLINE const KeptFragment& operator[](size_t k) const { return buffer.fragments[number(k)]; }
  HWY_INLINE uint32_t samples(size_t k) const {
    return is_multisampled ? buffer.masks[number(k)][multisample] : (*this)[k].samples;
  }

  const ABuffer& buffer;
  std::span<const uint64_t> sorted;
  bool is_multisampled;
  size_t multisample;
};

/// Blends the fragments in the order that they have. Returns false, having changed nothing, if two that share a sample
/// overlap in depth.
HWY_INLINE bool blend_in_order(const BlockFragments& fragments, Lanes<uint32_t>& block) {
  std::array<Blender, kBlockSamples / kLanes> blenders;
#pragma GCC unroll 2
  for (size_t i = 0; i < kBlockSamples; i += kLanes) blenders[i / kLanes] = Blender(load(&block[i]));
  const uint32_t* colors = fragments.buffer.colors.data();
  const float* alphas = fragments.buffer.alphas.data();
  uint32_t near_side = 0;
  uint32_t overlapped = 0;  // the samples of those so far that may reach this one's depths
  uint32_t in_doubt = 0;
  for (size_t k = 0; k < fragments.sorted.size(); ++k) {
    const KeptFragment& fragment = fragments[k];
    const uint32_t samples = fragments.samples(k);
    overlapped &= -static_cast<uint32_t>(fragment.far_side <= near_side);
    in_doubt |= overlapped & samples;
    overlapped |= samples;
    near_side = std::max(near_side, fragment.near_side);
#pragma GCC unroll 2
    for (size_t i = 0; i < kBlockSamples; i += kLanes) {
      const MaskExpander expand(fragment.samples, i);
      blenders[i / kLanes].lay_over(expand(colors + fragment.first_color),
                                    hn::IfThenElseZero(mask_of(samples, i), expand(alphas + fragment.first_color)));
    }
  }
  if (in_doubt != 0) return false;
#pragma GCC unroll 2
  for (size_t i = 0; i < kBlockSamples; i += kLanes) store(blenders[i / kLanes].packed(), &block[i]);
  return true;
}

/// Swaps two layers at the samples where the upper belongs underneath, and returns whether there were any. Depths
/// within their errors go in the file's order.
HWY_INLINE bool order_pair(Layer& lower, Layer& upper) {
  uint32_t swapped = 0;
#pragma GCC unroll 2
  for (size_t i = 0; i < kBlockSamples; i += kLanes) {
    const Ints is_earlier = (load(&upper.order[i]) - load(&lower.order[i])) & splat(INT32_MIN);
    const Floats lead = as_floats(as_ints(load(&upper.error[i]) + load(&lower.error[i])) | is_earlier);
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
    swap(lower.order, upper.order);
    swap(lower.color, upper.color);
    swap(lower.alpha, upper.alpha);
  }
  return true;
}

/// Batcher's merge exchange, a sorting network: Knuth, "The Art of Computer Programming", algorithm 5.2.2M.
HWY_NOINLINE void sort_by_network(std::span<Layer> layers) {
  const size_t top = std::bit_ceil(layers.size()) / 2;
  for (size_t p = top; p > 0; p /= 2) {
    for (size_t q = top, r = 0, d = p; d > 0; d = q - p, q /= 2, r = p) {
      for (size_t k = 0; k + d < layers.size(); ++k) {
        if ((k & p) == r) order_pair(layers[k], layers[k + d]);
      }
    }
  }
}

/// Where a fragment is absent, its layer is a clear copy of the one below, and so is in nobody's way.
HWY_INLINE void make_layer(const BlockFragments& fragments, size_t k, const Float2& offset, const Layer& below,
                           Layer& layer) {
  const KeptFragment& fragment = fragments[k];
  const DepthPlanes& planes = fragments.buffer.depths[fragment.triangle / kPacketLanes];
  const size_t lane = fragment.triangle % kPacketLanes;
  const DepthSampler depth(planes, lane, fragment.block);
  const uint32_t samples = fragments.samples(k);
  const Ints order = splat(static_cast<int32_t>(fragments.number(k)));
#pragma GCC unroll 2
  for (size_t i = 0; i < kBlockSamples; i += kLanes) {
    const auto shows = mask_of(samples, i);
    const MaskExpander expand(fragment.samples, i);
    store(hn::IfThenElse(shows, depth.at_multisamples(i, offset), load(&below.depth[i])), &layer.depth[i]);
    store(hn::IfThenElse(shows, splat(planes.error[lane]), load(&below.error[i])), &layer.error[i]);
    store(hn::IfThenElse(hn::RebindMask(kInts, shows), order, load(&below.order[i])), &layer.order[i]);
    store(expand(&fragments.buffer.colors[fragment.first_color]), &layer.color[i]);
    store(hn::IfThenElseZero(shows, expand(&fragments.buffer.alphas[fragment.first_color])), &layer.alpha[i]);
  }
}

/// An insertion sort, since they are nearly in order. If they turn out not to be, a network takes over.
HWY_NOINLINE void sort_and_blend(const BlockFragments& fragments, const Float2& offset, std::vector<Layer>& room,
                                 Lanes<uint32_t>& block) {
  const size_t count = fragments.sorted.size();
  if (room.size() <= count) room.resize(count + 1);
  const std::span layers = std::span(room).first(count + 1);
  layers[0].depth.fill(kNoDepth);  // a floor, which nothing goes under
  const size_t most_swaps = 16 * count;
  size_t swaps = 0;
  for (size_t k = 1; k <= count; ++k) {
    make_layer(fragments, k - 1, offset, layers[k - 1], layers[k]);
    for (size_t j = k; j > 1 && swaps < most_swaps && order_pair(layers[j - 1], layers[j]); --j) ++swaps;
  }
  if (swaps == most_swaps) sort_by_network(layers.subspan(1));
  for (size_t i = 0; i < kBlockSamples; i += kLanes) {
    Blender blender(load(&block[i]));
    for (const Layer& layer : layers.subspan(1)) blender.lay_over(load(&layer.color[i]), load(&layer.alpha[i]));
    store(blender.packed(), &block[i]);
  }
}

/// Blends all of the A-buffer into the tile.
HWY_NOINLINE void blend_fragments(Tile& tile) {
  const SampleGrid& grid = tile.view->grid;
  const size_t msaa = grid.msaa;
  ABuffer& buffer = tile.a_buffer;
  const std::span<const uint64_t> sorted = buffer.sort();
  for (size_t first = 0, end = 0; first < sorted.size(); first = end) {
    const uint32_t block = ABuffer::block_of(sorted[first]);
    while (end < sorted.size() && ABuffer::block_of(sorted[end]) == block) ++end;
    for (size_t s = 0; s < msaa; ++s) {
      const BlockFragments fragments{buffer, sorted.subspan(first, end - first), msaa > 1, s};
      Lanes<uint32_t>& colors = tile.color[block * msaa + s];
      if (!blend_in_order(fragments, colors))
        sort_and_blend(fragments, grid.multisample_offsets[s], buffer.layers, colors);
    }
  }
}
