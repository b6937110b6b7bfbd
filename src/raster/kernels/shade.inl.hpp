// Shading a batch: the list of its stages. Attributes are fetched only now, from the triangle that each sample shows,
// as in Burns and Hunt, "The Visibility Buffer" (JCGT, 2013).

inline bool has_placed_light(const Environment& environment) {
  const auto is_placed = [](const Light& light) { return light.kind != Light::Kind::kDirectional; };
  return std::any_of(environment.lights.begin(), environment.lights.end(), is_placed) ||
         (environment.outer && has_placed_light(*environment.outer));
}

/// Lights each sample where it is.
inline void light_samples(Tile& tile) {
  const DrawPlan& draw = *tile.batch.plan;
  find_normals(tile);
  if (draw.material->normal_map) apply_normal_map(tile, *draw.material);
  if (has_placed_light(*draw.environment)) find_positions(tile);
  if (is_shiny(*draw.material)) find_view_vectors(tile);
  add_lights(tile);
}

/// Lights each sample as if it were at one point of its triangle.
inline void light_at(Tile& tile, const Float3& barycentrics) {
  Batch& batch = tile.batch;
  batch.pinned_barycentrics = barycentrics;
  batch.normal_planes.setup = batch.position_planes.setup = nullptr;
  find_normals(tile);
  find_positions(tile);
  batch.pinned_barycentrics.reset();
  batch.normal_planes.setup = batch.position_planes.setup = nullptr;
  if (tile.view->perspective) {
    const Output3 to_viewer(batch.to_viewer);
    for (size_t i = 0; i < batch.count; i += kLanes) to_viewer.put(i, unit(load3(batch.position, i) * splat(-1.F)));
  } else {
    find_view_vectors(tile);
  }
  add_lights(tile);
}

/// A corner's barycentric is 1 there and 0 at the others.
inline void fetch_barycentrics(const Setup& /*setup*/, Tile& tile) {
  for (size_t k = 0; k < 3; ++k) {
    for (size_t c = 0; c < 3; ++c) tile.batch.corners[k][c].fill(k == c ? 1 : 0);
  }
}

/// Gouraud shading: the light at the three corners, interpolated.
inline void light_corners(Tile& tile) {
  Batch& batch = tile.batch;
  interpolate<3>(tile, fetch_barycentrics, batch.barycentric_planes, batch.barycentrics.data());
  fill3(batch.corner_sum, {0, 0, 0}, batch.count);
  for (size_t corner = 0; corner < 3; ++corner) {
    Float3 only_corner{};
    only_corner[corner] = 1;
    light_at(tile, only_corner);
    for (size_t c = 0; c < 3; ++c) {
      update(batch.corner_sum[c], batch.count, [&](Floats sum, size_t i) HWY_ATTR {
        return sum + saturate(load(batch.lit[c], i)) * load(batch.barycentrics[corner], i);
      });
    }
  }
  batch.lit = batch.corner_sum;
}

/// `colors` are the three channels to change.
inline void apply_hatch(const Hatch& hatch, Tile& tile, Channel* colors) {
  Batch& batch = tile.batch;
  for (size_t i = 0; i < batch.count; ++i) {
    const int x = (tile.samples.x + static_cast<int>(batch.x.read()[i] + 0.5F)) / tile.view->grid.ssaa;
    const int y = (tile.samples.y + static_cast<int>(batch.y.read()[i] + 0.5F)) / tile.view->grid.ssaa;
    const bool on_line = (hatch.pattern >> (y % 8 * 8 + x % 8) & 1) != 0;
    for (size_t c = 0; c < 3 && on_line; ++c) colors[c].write()[i] = hatch.color[c];
    if (on_line || !hatch.filled) batch.color[3].write()[i] = on_line ? 1 : 0;
  }
}

inline void fetch_fog_depths(const Setup& setup, Tile& tile) {
  const geometry::Mesh& mesh = *setup.plan->mesh;
  gather(setup, CornerValues(mesh, mesh.fog_depths, mesh.indices), tile.batch.corners);
}

/// The distance from the eye, unless the mesh gives its own.
inline void find_fog_depths(Tile& tile) {
  Batch& batch = tile.batch;
  const geometry::Mesh& mesh = *batch.plan->mesh;
  if (!mesh.fog_depths.empty()) {
    return interpolate<1>(tile, fetch_fog_depths, batch.fog_planes, batch.fog_depth.data());
  }
  find_positions(tile);
  float* depths = batch.fog_depth[0].write();
  for (size_t i = 0; i < batch.count; i += kLanes) {
    const Floats3 position = load3(batch.position, i);
    store(hn::Sqrt(dot(position, position)), depths + i);
  }
}

/// Returns the first of the three channels that hold the samples' colours. Their alpha is in `color[3]`.
inline const Channel* shade(Tile& tile) {
  Batch& batch = tile.batch;
  const DrawPlan& plan = *batch.plan;
  tile.shaded_count += batch.count;
  find_color(tile);
  if (plan.lit) {
    switch (tile.view->view.shading) {
      case Shading::kPhong: light_samples(tile); break;
      case Shading::kGouraud: light_corners(tile); break;
      case Shading::kFlat: light_at(tile, {1.F / 3, 1.F / 3, 1.F / 3}); break;
    }
  }
  Channel* colors = plan.lit ? batch.lit.data() : batch.color.data();
  if (const auto& hatch = plan.material->hatch) apply_hatch(*hatch, tile, colors);
  if (const auto& fog = plan.environment->fog; fog && plan.space == Space::kWorld) {
    find_fog_depths(tile);
    apply_fog(*fog, batch, colors);
  }
  return colors;
}

/// Fills the batch from the tile's fragments of one draw, from `first` on, and returns where it stopped.
HWY_NOINLINE size_t fill_batch(size_t first, Tile& tile) {
  Batch& batch = tile.batch;
  const DrawPlan* plan = tile.setups[tile.fragments[first].triangle / kPacketLanes].plan;
  size_t count = 0;
  size_t run_count = 0;
  uint32_t triangle = ~0U;
  size_t n = first;
  for (const size_t end = tile.fragment_count; n < end && count < kBatchSamples; ++n) {
    const Fragment fragment = tile.fragments[n];
    if (tile.setups[fragment.triangle / kPacketLanes].plan != plan) break;
    tile.fragments[n].batch_offset = static_cast<uint16_t>(count);
    // Arithmetic in place of branches, which could not be predicted.
    const uint32_t starts_run =
        static_cast<uint32_t>(fragment.samples != 0) & static_cast<uint32_t>(fragment.triangle != triangle);
    batch.runs[run_count] = {fragment.triangle, static_cast<uint16_t>(count)};
    run_count += starts_run;
    triangle ^= (triangle ^ fragment.triangle) & -starts_run;
    count += list_places(fragment.samples, fragment.block * kBlockSamples, &batch.samples[count]);
  }
  assert(count + kPacketLanes <= kBatchRoom && run_count <= count);
  batch.plan = plan;
  batch.count = count;
  batch.run_count = run_count;
  batch.runs[run_count].begin = static_cast<uint16_t>(count);
  return n;
}

/// Fills the batch's x and y: each sample's centre, or under multisampling its centroid. The lanes past the last
/// sample repeat it, so that they ask nothing new of a texture or a light.
HWY_NOINLINE void place_samples(size_t first, size_t end, Tile& tile) {
  Batch& batch = tile.batch;
  const size_t count = batch.count;
  float* x = batch.x.write();
  float* y = batch.y.write();
  for (size_t i = 0; i < count; i += kLanes) {
    // From the top, an index has four bits for the block's row, four for its column, and two each for the sample's.
    const Ints index = load(&batch.samples[i]);
    store(to_float((hn::ShiftRight<2>(index) & splat(60)) | (index & splat(3))), x + i);
    store(to_float((hn::ShiftRight<6>(index) & splat(60)) | (hn::ShiftRight<2>(index) & splat(3))), y + i);
  }
  if (tile.view->grid.msaa > 1) {
    for (size_t n = first; n < end; ++n) {
      const Fragment fragment = tile.fragments[n];
      compress(fragment.samples, tile.multisamples[n].centroids.data(), &batch.centroids[fragment.batch_offset]);
    }
    for (size_t i = 0; i < count; i += kLanes) {
      const Ints sums = load(&batch.centroids[i]);
      const Floats scale = splat(1.F / 16) / at_least(to_float(hn::ShiftRight<12>(sums)), 1);
      store(load(x + i) + to_float((sums & splat(63)) - splat(16)) * scale, x + i);
      store(load(y + i) + to_float((hn::ShiftRight<6>(sums) & splat(63)) - splat(16)) * scale, y + i);
    }
  }
  for (size_t i = 0; i < kPacketLanes; i += kLanes) {
    store(splat(x[count - 1]), x + count + i);
    store(splat(y[count - 1]), y + count + i);
  }
}

/// Shades the tile's fragments in order. `use` is told which fragments each batch is of, and where its colours are.
inline void shade_fragments(Tile& tile, void (*use)(size_t first, size_t end, const Channel* colors, Tile& tile)) {
  tile.batch.forget_planes();
  for (size_t first = 0, end = 0; first < tile.fragment_count; first = end) {
    end = fill_batch(first, tile);
    if (tile.batch.count == 0) continue;
    place_samples(first, end, tile);
    use(first, end, shade(tile), tile);
  }
}
