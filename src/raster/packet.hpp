// What passes from the geometry stages to the tiles.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

namespace x3drender::raster {

struct DrawPlan;

/// The same on every vector target, so that the order of work, and with it the picture, is too.
inline constexpr size_t kPacketLanes = 16;

template <class T>
struct alignas(64) Lanes : std::array<T, kPacketLanes> {};

/// a x + b y + c over a tile's samples, for each lane of a packet.
template <class T>
struct Planes {
  Lanes<T> a, b, c;
};

/// Asks for all the cache lines of a `T` at this address.
template <class T>
void prefetch_as(const void* address) {
  for (size_t line = 0; line < sizeof(T); line += 64) __builtin_prefetch(static_cast<const char*>(address) + line);
}

template <class T>
void prefetch(const T* object) {
  prefetch_as<T>(object);
}

/// A vertex after the screen stage.
struct ScreenVertex {
  int32_t x, y;  // fixed point
  float depth;
  uint32_t outside;  // a bit for each plane that it is beyond; the other members are valid only if there is none
};
static_assert(sizeof(ScreenVertex) == 16, "it is loaded as one 128-bit vector");

/// For shapes made from a part of a primitive: [shape's corner][primitive's corner] is the share of one in the other.
using CornerBarycentrics = std::array<std::array<Lanes<float>, 3>, 3>;

/// What a bin holds: a `PointPacket` if the draw is of points, else a `Packet`.
struct BinItem {
  const DrawPlan* plan;
};

enum class ScreenShape {
  kTriangle,
  kParallelogram,  // a line or a square point. Its fourth corner is opposite corner 0
  kDisc,           // a point, within its square
};

/// Up to 16 screen shapes of one draw, a lane each.
struct Packet : BinItem {
  const CornerBarycentrics* barycentrics;  // null for whole triangles
  uint32_t lanes;                          // a bit for each that is in use. The others hold harmless numbers
  ScreenShape shape;
  std::array<Lanes<int32_t>, 3> x, y;
  std::array<Lanes<float>, 3> depth;
  Lanes<uint32_t> primitive;
};
static_assert(sizeof(Packet) == 11 * 64);

struct ScreenPoint {
  int32_t x, y, radius;  // fixed point
  float depth;
  uint32_t primitive;
};

/// A few points of one draw in one tile. A scan's points come in no order, so each is binned by itself.
struct alignas(64) PointPacket : BinItem {
  uint32_t count;
  std::array<ScreenPoint, 9> points;
};
static_assert(sizeof(PointPacket) == 3 * 64);

}  // namespace x3drender::raster
