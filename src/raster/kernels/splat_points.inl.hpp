// Plain points, which are opaque and of one colour each. They need no setup and no shading, so they are drawn straight
// into the tile: see `DrawPlan::plain_points`.

template <DepthTest kTest, bool kMultisampled>
HWY_INLINE void splat_point(const ScreenPoint point, const DrawPlan& plan, const SampleGrid& grid, Tile& tile) {
  const int32_t left = point.x - point.radius - (tile.samples.x << grid.fraction_bits);
  const int32_t top = point.y - point.radius - (tile.samples.y << grid.fraction_bits);
  const int32_t size = 2 * point.radius;
  const auto first_block = [&](int32_t start) {
    return std::max(start + grid.one() - 1 - grid.reach, 0) >> (grid.fraction_bits + 2);
  };
  const auto last_block = [&](int32_t start, int32_t last_sample) {
    return std::min((start + size + grid.reach - 1) >> grid.fraction_bits, last_sample) >> 2;
  };
  const Floats depth = splat(point.depth);
  const TieBreaker ties(plan, hn::Min(depth_error(plan, splat(0.F), depth), most_depth_error(plan, depth, depth)));
  const bool is_disc = size > kWidestSquarePoint * grid.ssaa * grid.one();
  const int msaa = kMultisampled ? grid.msaa : 1;
  for (int row = first_block(top), last_row = last_block(top, tile.scissor.max_y); row <= last_row; ++row) {
    for (int column = first_block(left), last_column = last_block(left, tile.scissor.max_x); column <= last_column;
         ++column) {
      const size_t block = row * kBlocksAcross + column;
      uint32_t shown = 0;
      for (int s = 0; s < msaa; ++s) {
        const stages::SampleOffset offset = kMultisampled ? grid.pattern[s] : stages::SampleOffset{0, 0};
        uint32_t* colors = tile.color[block * msaa + s].data();
#pragma GCC unroll 2
        for (size_t i = 0; i < kBlockSamples; i += kLanes) {
          // From the square's top left corner, whose two sides are the ones that belong to it.
          const FixedPoints at = fixed_places(block, i, offset, grid);
          const Ints x = at.x - splat(left);
          const Ints y = at.y - splat(top);
          auto covered = hn::RebindMask(kFloats, hn::AndNot((x | y) < splat(0), hn::Max(x, y) < splat(size)));
          if (is_disc) covered = hn::And(covered, is_in_disc(x, y, point.radius, grid));
          const auto passed = test_depth<kTest, true>(ties, depth, covered, block * msaa + s, i, tile);
          store(hn::IfThenElse(hn::RebindMask(kWords, passed), splat(point.color_or_primitive), load(colors + i)),
                colors + i);
          shown |= bits_of(passed) << i;
        }
      }
      tile.shaded_count += std::popcount(shown);
    }
  }
}

template <DepthTest kTest, bool kMultisampled>
HWY_NOINLINE void splat_points(PacketReader& reader, Tile& tile) {
  // Copies, which the stores to the tile cannot be suspected of changing.
  const DrawPlan* source = reader.next_plan();
  const DrawPlan plan = *source;
  const SampleGrid grid = tile.view->grid;
  while (reader.next_plan() == source) {
    const PointPacket& packet = reader.read_points();
    for (const ScreenPoint& point : std::span(packet.points).first(packet.count)) {
      splat_point<kTest, kMultisampled>(point, plan, grid, tile);
    }
  }
}

/// Draws the next draw's points.
inline void splat_points(PacketReader& reader, Tile& tile) {
  const bool is_multisampled = tile.view->grid.msaa > 1;
  if (tile.depth_test == DepthTest::kWithStrokes) return splat_points<DepthTest::kWithStrokes, true>(reader, tile);
  if (tile.depth_test == DepthTest::kAnyOrder) return splat_points<DepthTest::kAnyOrder, true>(reader, tile);
  is_multisampled ? splat_points<DepthTest::kInOrder, true>(reader, tile)
                  : splat_points<DepthTest::kInOrder, false>(reader, tile);
}
