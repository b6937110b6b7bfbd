// Arithmetic on vectors, which have from 1 to 16 lanes depending on the target. Logarithms and powers are range
// reduction and a short polynomial. The operations are those of Highway's quick reference (g3doc/quick_reference.md).

namespace hn = hwy::HWY_NAMESPACE;

constexpr hn::CappedTag<float, kPacketLanes> kFloats;
constexpr hn::RebindToSigned<decltype(kFloats)> kInts;
constexpr hn::RebindToUnsigned<decltype(kFloats)> kWords;
using Floats = hn::Vec<decltype(kFloats)>;
using Ints = hn::Vec<decltype(kInts)>;
using Words = hn::Vec<decltype(kWords)>;
constexpr size_t kLanes = hn::MaxLanes(kFloats);

/// Keeps a divisor or a length above zero.
constexpr float kTiny = 1e-30F;

HWY_INLINE Floats splat(float value) { return hn::Set(kFloats, value); }
HWY_INLINE Ints splat(int32_t value) { return hn::Set(kInts, value); }
HWY_INLINE Words splat(uint32_t value) { return hn::Set(kWords, value); }

HWY_INLINE Floats load(const float* from) { return hn::LoadU(kFloats, from); }
HWY_INLINE Ints load(const int32_t* from) { return hn::LoadU(kInts, from); }
HWY_INLINE Words load(const uint32_t* from) { return hn::LoadU(kWords, from); }
HWY_INLINE Ints load(const uint16_t* from) {
  return hn::PromoteTo(kInts, hn::LoadU(hn::Rebind<uint16_t, decltype(kInts)>(), from));
}
HWY_INLINE void store(Floats value, float* to) { hn::StoreU(value, kFloats, to); }
HWY_INLINE void store(Ints value, int32_t* to) { hn::StoreU(value, kInts, to); }
HWY_INLINE void store(Words value, uint32_t* to) { hn::StoreU(value, kWords, to); }
HWY_INLINE void store(Ints value, uint16_t* to) {
  constexpr hn::Rebind<uint16_t, decltype(kInts)> kNarrow;
  hn::StoreU(hn::DemoteTo(kNarrow, value), kNarrow, to);
}

/// Rounds towards zero.
HWY_INLINE Ints to_int(Floats value) { return hn::ConvertTo(kInts, value); }
HWY_INLINE Floats to_float(Ints value) { return hn::ConvertTo(kFloats, value); }
template <class V>
HWY_INLINE Floats as_floats(V bits) {
  return hn::BitCast(kFloats, bits);
}
template <class V>
HWY_INLINE Ints as_ints(V bits) {
  return hn::BitCast(kInts, bits);
}
template <class V>
HWY_INLINE Words as_words(V bits) {
  return hn::BitCast(kWords, bits);
}

// On every target these give the bound for a NaN, which keeps NaN out of conversions and addresses.
HWY_INLINE Floats at_least(Floats value, float bound) { return hn::Max(value, splat(bound)); }
HWY_INLINE Floats at_most(Floats value, float bound) { return hn::Min(value, splat(bound)); }
HWY_INLINE Floats saturate(Floats value) { return at_most(at_least(value, 0), 1); }

/// For assertions, which the sanitizer builds turn on. A NaN passes.
template <class V, class T>
HWY_INLINE bool within(V value, T least, T most) {
  return hn::AllFalse(hn::DFromV<V>(), hn::Or(value<splat(least), value> splat(most)));
}

/// For values from 0 to 2^23: adding 2^23 leaves the nearest whole number in the low bits.
HWY_INLINE Words rounded(Floats value) {
  assert(within(value, 0.F, 0x1p23F));
  return as_words(value + splat(0x1p23F)) - as_words(splat(0x1p23F));
}

HWY_INLINE Floats mix(Floats from, Floats to, Floats t) { return from + (to - from) * t; }

/// c[0] + c[1] x + c[2] x^2 + ...
template <size_t kTerms>
HWY_INLINE Floats polynomial(Floats x, const std::array<float, kTerms>& c) {
  Floats sum = splat(c[kTerms - 1]);
  for (size_t k = kTerms - 1; k > 0; --k) sum = sum * x + splat(c[k - 1]);
  return sum;
}

/// For positive x, to a relative error of 4e-4. The polynomials here are minimax fits.
HWY_INLINE Floats log2_of(Floats x) {
  assert(within(x, kTiny, INFINITY));
  constexpr auto kRootHalf = std::bit_cast<int32_t>(0.70710678F);
  const Ints exponent = hn::ShiftRight<23>(as_ints(x) - splat(kRootHalf));
  const Floats f = as_floats(as_ints(x) - hn::ShiftLeft<23>(exponent)) - splat(1.F);
  return to_float(exponent) + f * polynomial<4>(f, {1.4422704F, -0.72429697F, 0.51127271F, -0.32777063F});
}

/// For x up to 64, to a relative error of 1e-4. It stops falling at 2^-40, short of the slow subnormal numbers.
HWY_INLINE Floats exp2_of(Floats x) {
  assert(within(x, -INFINITY, 64.F));
  // Adding 1.5 * 2^23 leaves the nearest whole number in the low bits.
  const Floats rounder = splat(12582912.F);
  const Floats bounded = at_least(x, -40);
  const Floats shifted = bounded + rounder;
  const Floats power = polynomial<4>(bounded - (shifted - rounder), {1, 0.69328293F, 0.24221096F, 0.05500893F});
  return as_floats(as_words(power) + hn::ShiftLeft<23>(as_words(shifted)));
}

/// For x from 0 to 1.
HWY_INLINE Floats power_of(Floats x, Floats exponent) { return exp2_of(exponent * log2_of(at_least(x, kTiny))); }

/// For x from 0 to 1, to a relative error of 5e-5.
HWY_INLINE Floats acos_of(Floats x) {
  assert(within(x, 0.F, 1.F));
  return hn::Sqrt(splat(1.F) - x) * polynomial<4>(x, {1.5707254F, -0.21205256F, 0.074093365F, -0.018616505F});
}

struct Floats3 {
  Floats x, y, z;
};

HWY_INLINE Floats3 splat(const Float3& v) { return {splat(v[0]), splat(v[1]), splat(v[2])}; }
HWY_INLINE Floats3 operator+(const Floats3& a, const Floats3& b) { return {a.x + b.x, a.y + b.y, a.z + b.z}; }
HWY_INLINE Floats3 operator-(const Floats3& a, const Floats3& b) { return {a.x - b.x, a.y - b.y, a.z - b.z}; }
HWY_INLINE Floats3 operator*(const Floats3& a, Floats s) { return {a.x * s, a.y * s, a.z * s}; }
HWY_INLINE Floats3 operator*(const Floats3& a, const Floats3& b) { return {a.x * b.x, a.y * b.y, a.z * b.z}; }
HWY_INLINE Floats dot(const Floats3& a, const Floats3& b) { return a.x * b.x + a.y * b.y + a.z * b.z; }
HWY_INLINE Floats3 cross(const Floats3& a, const Floats3& b) {
  return {a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}
/// Never 0.
HWY_INLINE Floats length_of(const Floats3& a) { return hn::Sqrt(at_least(dot(a, a), kTiny)); }
HWY_INLINE Floats3 unit(const Floats3& a) { return a * (splat(1.F) / length_of(a)); }

/// One row of an affine transform.
HWY_INLINE Floats apply_row(const Float4& row, const Floats3& p) {
  return splat(row[0]) * p.x + splat(row[1]) * p.y + (splat(row[2]) * p.z + splat(row[3]));
}

HWY_INLINE Floats3 apply_rows(const std::array<Float4, 3>& rows, const Floats3& p) {
  return {apply_row(rows[0], p), apply_row(rows[1], p), apply_row(rows[2], p)};
}

HWY_INLINE Floats load(const Channel& channel, size_t i) { return load(channel.read() + i); }

template <size_t kCount>
HWY_INLINE Floats3 load3(const Channels<kCount>& channels, size_t i) {
  return {load(channels[0], i), load(channels[1], i), load(channels[2], i)};
}

template <size_t kCount>
HWY_INLINE Floats3 load3(const std::array<Lanes<float>, kCount>& lanes, size_t i) {
  return {load(&lanes[0][i]), load(&lanes[1][i]), load(&lanes[2][i])};
}

template <size_t kCount>
HWY_INLINE void store3(const Floats3& value, std::array<Lanes<float>, kCount>& lanes, size_t i) {
  store(value.x, &lanes[0][i]);
  store(value.y, &lanes[1][i]);
  store(value.z, &lanes[2][i]);
}

/// The first three of some channels, open for writing.
class Output3 {
 public:
  template <size_t kCount>
  explicit Output3(Channels<kCount>& to) : x_(to[0].write()), y_(to[1].write()), z_(to[2].write()) {}

  HWY_INLINE void put(size_t i, const Floats3& value) const {
    store(value.x, x_ + i);
    store(value.y, y_ + i);
    store(value.z, z_ + i);
  }

 private:
  float *x_, *y_, *z_;
};

/// One channel of packed colours, from 0 to 255.
template <int kChannel>
HWY_INLINE Floats byte_of(Words colors) {
  return to_float(as_ints(hn::ShiftRight<8 * kChannel>(colors) & splat(255U)));
}

/// The same from 0 to 1.
template <int kChannel>
HWY_INLINE Floats unpack(Words colors) {
  return byte_of<kChannel>(colors) * splat(1.F / 255);
}

HWY_INLINE Floats3 unpack_rgb(Words colors) { return {unpack<0>(colors), unpack<1>(colors), unpack<2>(colors)}; }

/// Packs colours with some bits for each channel, red lowest, and sets the bits that are left over.
class ColorPacker {
 public:
  HWY_INLINE explicit ColorPacker(int bits) : bits_(bits), full_(static_cast<float>((1 << bits) - 1)) {}

  float full() const { return full_; }
  HWY_INLINE Words pack(const Floats3& color) const { return pack_scaled(color * splat(full_)); }
  /// For colours from 0 to `full`. It rounds as `rounded` does, but the shifts drop 2^23's own bits.
  HWY_INLINE Words pack_scaled(const Floats3& color) const {
    const auto channel = [&](Floats value)
                             HWY_ATTR { return as_words(at_most(at_least(value, 0), full_) + splat(0x1p23F)); };
    return (channel(color.x) + splat((~0U << 3 * bits_) - std::bit_cast<uint32_t>(0x1p23F))) |
           hn::ShiftLeftSame(channel(color.y), bits_) | hn::ShiftLeftSame(channel(color.z), 2 * bits_);
  }

 private:
  int bits_;
  float full_;
};
