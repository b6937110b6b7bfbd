// From a tile's fragments to batches of samples.

/// Fills the batch from the tile's fragments between `first` and `end`, and returns where it stopped.
HWY_NOINLINE size_t fill_batch(size_t first, size_t end, Tile& tile) {
  Batch& batch = tile.batch;
  size_t count = 0;
  size_t run_count = 0;
  uint32_t triangle = ~0U;
  size_t n = first;
  for (; n < end && count < kBatchSamples; ++n) {
    Fragment& fragment = tile.fragments[n];
    const uint32_t own_triangle = fragment.triangle;
    const uint32_t samples = fragment.samples;
    const uint32_t block = fragment.block;
    fragment.batch_offset = static_cast<uint16_t>(count);
    // Written whether or not it is kept: a branch here could not be predicted.
    batch.runs[run_count].triangle = static_cast<uint16_t>(own_triangle);
    batch.runs[run_count].begin = static_cast<uint16_t>(count);
    const uint32_t shown_triangle = samples != 0 ? own_triangle : triangle;
    run_count += shown_triangle != triangle ? 1 : 0;
    triangle = shown_triangle;
    count += list_places(samples, block * kBlockSamples, &batch.samples[count]);
  }
  assert(count + kPacketLanes <= kBatchRoom && run_count <= count);
  batch.count = count;
  batch.run_count = run_count;
  batch.runs[run_count].begin = static_cast<uint16_t>(count);
  return n;
}

/// Fills the batch's x and y: each sample's centre, or under multisampling its centroid.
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
  repeat_last(x, batch);
  repeat_last(y, batch);
}

/// Takes the tile's fragments from `first` to `end` a batch at a time. `draw_batch` is told which fragments each is of.
inline void for_each_batch(size_t first, size_t end, Tile& tile,
                           void (*draw_batch)(size_t first, size_t end, Tile& tile)) {
  while (first < end) {
    const size_t next = fill_batch(first, end, tile);
    if (tile.batch.count != 0) {
      place_samples(first, next, tile);
      draw_batch(first, next, tile);
    }
    first = next;
  }
}

/// Calls `use(first, end)` for the fragments of each draw in turn, with the batch made ready for that draw.
template <class Use>
void for_each_draw(Tile& tile, const Use& use) {
  tile.batch.forget_setups();
  const Fragment* fragments = tile.fragments.data();
  for (size_t setup = 0, first = 0; setup < tile.setup_count;) {
    tile.batch.plan = tile.setups[setup].plan;
    while (setup < tile.setup_count && tile.setups[setup].plan == tile.batch.plan) ++setup;
    const auto is_own = [&](const Fragment& fragment) { return fragment.triangle < setup * kPacketLanes; };
    const size_t end = std::partition_point(fragments + first, fragments + tile.fragment_count, is_own) - fragments;
    use(std::exchange(first, end), end);
  }
}
