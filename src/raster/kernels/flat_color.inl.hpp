// Opaque triangles that are one colour all over: see `DrawPlan::flat_color`. Each is shaded once in a tile.

/// Packed, for each lane of a setup.
HWY_INLINE void find_flat_colors(const Setup& setup, Tile& tile, Lanes<uint32_t>& colors) {
  const Material& material = *setup.plan->material;
  const Light* light = setup.plan->only_light;
  if (light != nullptr) fetch_normals(setup, tile);
  for (size_t i = 0; i < kPacketLanes; i += kLanes) {
    Floats3 color = splat(material.color);
    if (light != nullptr) {
      const Floats facing = dot(unit(load3(tile.batch.corners[0], i)), splat(towards(*light)));
      const Floats term =
          at_least(facing, 0) * splat(light->intensity) + splat(light->ambient_intensity * material.ambient_intensity);
      color = color * splat(light->color) * term + splat(material.emissive);
    }
    store(ColorPacker(8).pack(color), &colors[i]);
  }
}

/// Draws the tile's fragments from `first` to `end`, which are of one draw.
HWY_NOINLINE void draw_flat_color(size_t first, size_t end, Tile& tile) {
  const size_t msaa = tile.view->grid.msaa;
  Lanes<uint32_t> colors;
  size_t setup = Tile::kMostSetups;
  size_t shaded = 0;
  for (size_t n = first; n < end; ++n) {
    const Fragment fragment = tile.fragments[n];
    if (fragment.triangle / kPacketLanes != setup) {
      setup = fragment.triangle / kPacketLanes;
      find_flat_colors(tile.setups[setup], tile, colors);
    }
    const Words color = splat(colors[fragment.triangle % kPacketLanes]);
    const auto paint = [&](uint32_t samples, Lanes<uint32_t>& block) HWY_ATTR {
#pragma GCC unroll 2
      for (size_t i = 0; i < kBlockSamples; i += kLanes) write_masked(color, samples, i, block);
    };
    if (msaa == 1) paint(fragment.samples, tile.color[fragment.block]);
    for (size_t s = 0; msaa > 1 && s < msaa; ++s)
      paint(tile.multisamples[n].masks[s], tile.color[fragment.block * msaa + s]);
    shaded += std::popcount(fragment.samples);
  }
  tile.shaded_count += shaded;
}
