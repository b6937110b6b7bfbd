// Moving data between lanes, bit masks and lists: compress and expand by table, and 4x4 transposes in place of the
// gather instructions, which are slow. The operations are those of Highway's quick reference.

template <class Mask>
HWY_INLINE uint32_t bits_of(Mask mask) {
  // Not zeroed: g++ would merge the zeros and the bits in memory, and the processor would stall on reading them back.
  std::array<uint8_t, 8> bytes;
  hn::StoreMaskBits(kInts, hn::RebindMask(kInts, mask), bytes.data());
  std::conditional_t<(kLanes > 8), uint16_t, uint8_t> bits = 0;
  std::memcpy(&bits, bytes.data(), sizeof bits);
  return bits;
}

/// Of 16 logical lanes, those from `first` on.
HWY_INLINE Ints lane_numbers(size_t first) {
  static constexpr std::array<int32_t, kPacketLanes> kNumbers{0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15};
  return load(&kNumbers[first]);
}

HWY_INLINE Words lane_bits(size_t first) {
  static constexpr std::array<uint32_t, kPacketLanes> kBits{1,   2,   4,    8,    16,   32,   64,    128,
                                                            256, 512, 1024, 2048, 4096, 8192, 16384, 32768};
  return load(&kBits[first]);
}

/// Whether any bit is set for the vector that starts at lane `first`.
constexpr bool has_lanes(uint32_t bits, size_t first) { return (bits >> first & ((1U << kLanes) - 1)) != 0; }

/// A bit for each of the first `count` lanes, of 16.
constexpr uint32_t first_lanes(size_t count) { return (1U << std::min(count, kPacketLanes)) - 1; }

/// For each byte, all ones or all zeros for each of its bits.
alignas(64) constexpr auto kWordsOfBits = [] {
  std::array<std::array<uint32_t, 8>, 256> table{};
  for (unsigned byte = 0; byte < 256; ++byte) {
    for (int bit = 0; bit < 8; ++bit) table[byte][bit] = (byte >> bit & 1) != 0 ? ~0U : 0;
  }
  return table;
}();

/// Of 16 bits, those from `first` on.
HWY_INLINE auto mask_of(uint32_t bits, size_t first) {
  if constexpr (kLanes > 8) {
    return hn::RebindMask(kFloats, hn::TestBit(splat(bits), lane_bits(first)));
  } else {
    return hn::MaskFromVec(as_floats(load(&kWordsOfBits[bits >> (first & 8) & 255][first % 8])));
  }
}

/// Writes a vector to the lanes from `first` on whose bits are set.
HWY_INLINE void write_masked(Words values, uint32_t bits, size_t first, Lanes<uint32_t>& to) {
  store(hn::IfThenElse(hn::RebindMask(kWords, mask_of(bits, first)), values, load(&to[first])), &to[first]);
}

/// For each byte, where its set bits are.
constexpr auto kPlacesOfBits = [] {
  std::array<std::array<uint16_t, 8>, 256> table{};
  for (unsigned byte = 0; byte < 256; ++byte) {
    for (uint16_t bit = 0, count = 0; bit < 8; ++bit) {
      if ((byte >> bit & 1) != 0) table[byte][count++] = bit;
    }
  }
  return table;
}();

constexpr hn::CappedTag<uint16_t, 8> kEightShorts;

/// Lists the places of a 16-bit mask's set bits, from `origin`, without a branch. It may write 16 entries.
/// `places` has those of one byte, and the second byte's are `byte_step` further on.
HWY_INLINE size_t list_places(uint32_t bits, uint32_t origin, uint16_t* list,
                              const decltype(kPlacesOfBits)& places = kPlacesOfBits, uint16_t byte_step = 8) {
  assert(bits <= 0xFFFF);
  size_t count = 0;
#pragma GCC unroll 2
  for (uint32_t half = 0; half < 2; ++half) {
    const uint32_t byte = bits >> (8 * half) & 255;
    const auto start = hn::Set(kEightShorts, static_cast<uint16_t>(origin)) + hn::Set(kEightShorts, byte_step * half);
    for (size_t i = 0; i < 8; i += hn::MaxLanes(kEightShorts)) {
      hn::StoreU(hn::LoadU(kEightShorts, &places[byte][i]) + start, kEightShorts, list + count + i);
    }
    count += std::popcount(byte);
  }
  return count;
}

/// Of 16 values, moves those whose bits are set to the start of `to`, which may be `from` or before it. It may write
/// 16 entries.
HWY_INLINE void compress(uint32_t bits, const uint16_t* from, uint16_t* to) {
#if HWY_TARGET == HWY_SCALAR
  for (; bits != 0; bits &= bits - 1) *to++ = from[std::countr_zero(bits)];
#else
  const auto half = [&](uint32_t byte, const uint16_t* values) HWY_ATTR {
    const auto places = hn::LoadU(kEightShorts, kPlacesOfBits[byte].data());
    const auto bytes = places * hn::Set(kEightShorts, 0x0202) + hn::Set(kEightShorts, 0x0100);
    return hn::TableLookupBytes(hn::LoadU(kEightShorts, values), bytes);
  };
  const auto high = half(bits >> 8, from + 8);
  hn::StoreU(half(bits & 255, from), kEightShorts, to);
  hn::StoreU(high, kEightShorts, to + std::popcount(bits & 255));
#endif
}

/// The four words of a 16-byte record, each as a vector with a record in every lane.
struct Records {
  Words a, b, c, d;
};

#if HWY_TARGET == HWY_SCALAR

using Quad = std::array<uint32_t, 4>;

HWY_INLINE Quad load_quad(const void* from) {
  Quad quad{};
  std::memcpy(quad.data(), from, sizeof quad);
  return quad;
}

template <class Fetch>
HWY_INLINE Records load_records(const Fetch& record_of_lane) {
  const Quad quad = record_of_lane(0);
  return {splat(quad[0]), splat(quad[1]), splat(quad[2]), splat(quad[3])};
}

HWY_INLINE void store_records(const Records& records, void* to) {
  const Quad quad{records.a.raw, records.b.raw, records.c.raw, records.d.raw};
  std::memcpy(to, quad.data(), sizeof quad);
}

HWY_INLINE Words load_even_words(const void* from) { return splat(load_quad(from)[0]); }

#else

constexpr hn::Full128<uint32_t> kQuad;
using Quad = hn::Vec<decltype(kQuad)>;

HWY_INLINE Quad load_quad(const void* from) { return hn::LoadU(kQuad, static_cast<const uint32_t*>(from)); }

/// Joins quad(first), quad(first + step), ... into one vector.
template <class Tag, class Fetch>
HWY_INLINE hn::Vec<Tag> join_quads(Tag tag, const Fetch& quad, size_t first, size_t step) {
  constexpr size_t kQuads = hn::MaxLanes(Tag()) / 4;
  if constexpr (kQuads == 1) {
    return quad(first);
  } else {
    constexpr hn::Half<Tag> kHalf;
    return hn::Combine(tag, join_quads(kHalf, quad, first + kQuads / 2 * step, step),
                       join_quads(kHalf, quad, first, step));
  }
}

/// Loads each lane's record whole, then transposes 4x4 words within each 128 bits.
template <class Fetch>
HWY_INLINE Records load_records(const Fetch& record_of_lane) {
  constexpr hn::Repartition<uint64_t, decltype(kWords)> kPairs;
  const Words r0 = join_quads(kWords, record_of_lane, 0, 4);
  const Words r1 = join_quads(kWords, record_of_lane, 1, 4);
  const Words r2 = join_quads(kWords, record_of_lane, 2, 4);
  const Words r3 = join_quads(kWords, record_of_lane, 3, 4);
  const auto ab01 = hn::BitCast(kPairs, hn::InterleaveLower(kWords, r0, r1));
  const auto ab23 = hn::BitCast(kPairs, hn::InterleaveLower(kWords, r2, r3));
  const auto cd01 = hn::BitCast(kPairs, hn::InterleaveUpper(kWords, r0, r1));
  const auto cd23 = hn::BitCast(kPairs, hn::InterleaveUpper(kWords, r2, r3));
  return {as_words(hn::InterleaveLower(kPairs, ab01, ab23)), as_words(hn::InterleaveUpper(kPairs, ab01, ab23)),
          as_words(hn::InterleaveLower(kPairs, cd01, cd23)), as_words(hn::InterleaveUpper(kPairs, cd01, cd23))};
}

HWY_INLINE void store_records(const Records& records, void* to) {
  hn::StoreInterleaved4(records.a, records.b, records.c, records.d, kWords, static_cast<uint32_t*>(to));
}

/// Words 0, 2, 4 and so on.
HWY_INLINE Words load_even_words(const void* from) {
  const auto* words = static_cast<const uint32_t*>(from);
  return hn::ConcatEven(kWords, load(words + kLanes), load(words));
}

#endif

/// For each byte, how many bits are set below each of its bits.
constexpr auto kBitsBelow = [] {
  std::array<std::array<uint8_t, 8>, 256> table{};
  for (unsigned byte = 0; byte < 256; ++byte) {
    for (int bit = 0; bit < 8; ++bit) table[byte][bit] = std::popcount(byte & ((1U << bit) - 1));
  }
  return table;
}();

HWY_INLINE Ints count_bits_below(uint32_t bits) {
  constexpr hn::Rebind<uint8_t, decltype(kInts)> kBytes;
#if HWY_MAX_BYTES >= 64
  constexpr hn::Half<decltype(kBytes)> kHalf;
  const auto high = hn::LoadU(kHalf, kBitsBelow[bits >> 8].data()) + hn::Set(kHalf, std::popcount(bits & 255));
  return hn::PromoteTo(kInts, hn::Combine(kBytes, high, hn::LoadU(kHalf, kBitsBelow[bits & 255].data())));
#else
  return hn::PromoteTo(kInts, hn::LoadU(kBytes, kBitsBelow[bits & 255].data()));
#endif
}

/// Spreads consecutive values over the lanes of a 16-bit mask that are set.
class MaskExpander {
 public:
  HWY_INLINE MaskExpander(uint32_t bits, size_t first)
      : skipped_(std::popcount(bits & ((1U << first) - 1))), sources_(count_bits_below(bits >> first)) {}

  HWY_INLINE Floats operator()(const float* values) const {
    return hn::TableLookupLanes(load(values + skipped_), hn::IndicesFromVec(kFloats, sources_));
  }
  HWY_INLINE Words operator()(const uint32_t* values) const {
    return hn::TableLookupLanes(load(values + skipped_), hn::IndicesFromVec(kWords, sources_));
  }

 private:
  size_t skipped_;
  Ints sources_;
};
