// From a batch's samples to the values of the mesh's attributes there. An attribute over w is a plane on the screen,
// and so is 1/w: Giesen, "A trip through the Graphics Pipeline 2011", part 7. The planes are made only for the packets
// that turn out to show, 16 triangles at a time.

/// A run, with its triangle looked up. Its last vector may spill into the next run, which then overwrites the spill.
struct TriangleRun {
  HWY_INLINE TriangleRun(const Tile& tile, size_t index)
      : setup(tile.setups[tile.batch.runs[index].triangle / kPacketLanes]),
        lane(tile.batch.runs[index].triangle % kPacketLanes),
        begin(tile.batch.runs[index].begin),
        end(tile.batch.runs[index + 1].begin) {}

  /// This triangle's plane in every lane.
  HWY_INLINE PlaneLanes own(const Planes<float>& planes) const {
    return {splat(planes.a[lane]), splat(planes.b[lane]), splat(planes.c[lane])};
  }

  const Setup& setup;
  size_t lane, begin, end;
};

HWY_INLINE PlaneLanes load(const Planes<float>& planes, size_t i) {
  return {load(&planes.a[i]), load(&planes.b[i]), load(&planes.c[i])};
}

/// At the batch's samples from `i` on.
HWY_INLINE Floats evaluate(const PlaneLanes& plane, const Batch& batch, size_t i) {
  return plane.a * load(batch.x, i) + (plane.b * load(batch.y, i) + plane.c);
}

/// -1 on a back face, whose normal is turned round; else 1.
HWY_INLINE float side_of(const Setup& setup, size_t lane) { return (setup.back_faces >> lane & 1) != 0 ? -1 : 1; }

/// An attribute's values at a primitive's corners. A line or a point repeats its last corner.
template <class T>
class CornerValues {
 public:
  CornerValues(const geometry::Mesh& mesh, const std::vector<T>& values, const std::vector<uint32_t>& indices)
      : values_(values.data()),
        indices_(indices.empty() ? mesh.indices.data() : indices.data()),
        corners_(mesh.corners_per_primitive()) {}
  CornerValues(const geometry::Mesh& mesh, const geometry::Attribute<T>& attribute)
      : CornerValues(mesh, attribute.values, attribute.indices) {}

  HWY_INLINE const T& operator()(uint32_t primitive, size_t corner) const {
    return values_[indices_[primitive * corners_ + std::min(corner, corners_ - 1)]];
  }

 private:
  const T* values_;
  const uint32_t* indices_;
  size_t corners_;
};

/// The same for each lane of a setup: [corner][component]. Lanes that cannot show are left as they were.
using CornerLanes = Batch::CornerLanes;

template <size_t kCount>
HWY_NOINLINE void gather(const Setup& setup, const CornerValues<std::array<float, kCount>> values,
                         CornerLanes& corners) {
  // Addresses first, so that a large mesh's cache misses overlap.
  std::array<std::array<const float*, 3>, kPacketLanes> places;
  for (uint32_t lanes = setup.lanes; lanes != 0; lanes &= lanes - 1) {
    const size_t lane = std::countr_zero(lanes);
    const uint32_t primitive = setup.primitive[lane];
    places[lane] = {values(primitive, 0).data(), values(primitive, 1).data(), values(primitive, 2).data()};
  }
  for (uint32_t lanes = setup.lanes; lanes != 0; lanes &= lanes - 1) {
    const size_t lane = std::countr_zero(lanes);
#pragma GCC unroll 3
    for (size_t k = 0; k < 3; ++k) {
#pragma GCC unroll 4
      for (size_t c = 0; c < kCount; ++c) corners[k][c][lane] = places[lane][k][c];
    }
  }
}

/// Makes planes of the batch's corners. They are measured from corner 0, so that equal corners give that very value.
HWY_NOINLINE void set_up_planes(const Setup& setup, size_t components, const Batch& batch, AttributePlanes& planes) {
  planes.setup = &setup;
  for (size_t i = 0; i < kPacketLanes; i += kLanes) {
    if (!has_lanes(setup.lanes, i)) continue;
    const PlaneLanes first = load(setup.barycentrics[0], i);
    const PlaneLanes second = load(setup.barycentrics[1], i);
    for (size_t c = 0; c < components; ++c) {
      Floats base = load(&batch.corners[0][c][i]);
      Floats to_first = load(&batch.corners[1][c][i]) - base;
      Floats to_second = load(&batch.corners[2][c][i]) - base;
      if (const auto& pinned = batch.pinned_barycentrics) {
        base = base + to_first * splat((*pinned)[1]) + to_second * splat((*pinned)[2]);
        to_first = to_second = splat(0.F);
      }
      store(base, &planes.base[c][i]);
      store(first * to_first + second * to_second, planes.change[c], i);
    }
  }
}

/// Gives the lanes past the batch's last sample its value, so that they sway nothing that is decided for the batch.
HWY_INLINE void repeat_last(float* values, const Batch& batch) {
  const Floats last = splat(values[batch.count - 1]);
  for (size_t i = 0; i < kPacketLanes; i += kLanes) store(last, values + batch.count + i);
}

/// Fills the batch's corners.
using CornerFetcher = void (*)(const Setup& setup, Tile& tile);

HWY_INLINE Floats per_weight(const PlaneLanes& weight, const Batch& batch, size_t i) {
  return splat(1.F) / at_least(evaluate(weight, batch, i), kTiny);
}

template <size_t kCount>
HWY_NOINLINE void interpolate(Tile& tile, CornerFetcher fetch, AttributePlanes& planes, Channel* result) {
  const Batch& batch = tile.batch;
  std::array<float*, kCount> outputs{};
  for (size_t c = 0; c < kCount; ++c) outputs[c] = result[c].write();
  for (size_t r = 0, runs = batch.run_count; r < runs; ++r) {
    const TriangleRun run(tile, r);
    if (planes.setup != &run.setup) {
      fetch(run.setup, tile);
      set_up_planes(run.setup, kCount, batch, planes);
    }
    const PlaneLanes weight = run.own(run.setup.weight);
    for (size_t i = run.begin; i < run.end; i += kLanes) {
      const Floats scale = per_weight(weight, batch, i);
      std::array<Floats, kCount> values;
#pragma GCC unroll 4
      for (size_t c = 0; c < kCount; ++c) {
        values[c] = splat(planes.base[c][run.lane]) + evaluate(run.own(planes.change[c]), batch, i) * scale;
      }
#pragma GCC unroll 4
      for (size_t c = 0; c < kCount; ++c) store(values[c], outputs[c] + i);
    }
  }
  for (float* values : outputs) repeat_last(values, batch);
}

/// A vector's direction, at a length that floats can square.
HWY_INLINE Floats3 rescaled_direction(const Floats3& v) {
  return v * (splat(1.F) / at_least(hn::Max(hn::Max(at_least(hn::Abs(v.x), 0), at_least(hn::Abs(v.y), 0)),
                                            at_least(hn::Abs(v.z), 0)),
                                    1e-37F));
}

inline void fetch_normals(const Setup& setup, Tile& tile) {
  const geometry::Mesh& mesh = *setup.plan->mesh;
  CornerLanes& corners = tile.batch.corners;
  const bool is_flat = mesh.normals.empty() ||
                       (tile.view->view.shading == Shading::kFlat && mesh.primitive == geometry::Primitive::kTriangle);
  gather(setup, is_flat ? CornerValues(mesh, mesh.positions, mesh.indices) : CornerValues(mesh, mesh.normals), corners);
  const auto& m = setup.plan->shading_normal_from_local;
  for (size_t i = 0; i < kPacketLanes; i += kLanes) {
    if (!has_lanes(setup.lanes, i)) continue;
    const Floats side = hn::IfThenElse(mask_of(setup.back_faces, i), splat(-1.F), splat(1.F));
    const auto to_shading = [&](const Floats3& local) HWY_ATTR {
      return Floats3{dot(splat(m[0]), local), dot(splat(m[1]), local), dot(splat(m[2]), local)} * side;
    };
    if (is_flat) {
      const auto edge = [&](size_t k)
                            HWY_ATTR { return rescaled_direction(load3(corners[k], i) - load3(corners[0], i)); };
      const Floats3 normal = rescaled_direction(to_shading(cross(edge(1), edge(2))));
      for (size_t k = 0; k < 3; ++k) store3(normal, corners[k], i);
    } else {
      for (size_t k = 0; k < 3; ++k) store3(to_shading(load3(corners[k], i)), corners[k], i);
    }
  }
}

/// Normals are normalised later, so these planes give them whole, and need not be divided by the weight.
HWY_NOINLINE void set_up_normals(const Setup& setup, Tile& tile) {
  AttributePlanes& planes = tile.batch.normal_planes;
  fetch_normals(setup, tile);
  set_up_planes(setup, 3, tile.batch, planes);
  for (size_t i = 0; i < kPacketLanes; i += kLanes) {
    if (!has_lanes(setup.lanes, i)) continue;
    const PlaneLanes weight = load(setup.weight, i);
    for (size_t c = 0; c < 3; ++c) {
      store(load(planes.change[c], i) + weight * load(&planes.base[c][i]), planes.change[c], i);
    }
  }
}

HWY_NOINLINE void find_normals(Tile& tile) {
  Batch& batch = tile.batch;
  AttributePlanes& planes = batch.normal_planes;
  const Output3 normals(batch.normal);
  for (size_t r = 0, runs = batch.run_count; r < runs; ++r) {
    const TriangleRun run(tile, r);
    if (planes.setup != &run.setup) set_up_normals(run.setup, tile);
    const std::array own{run.own(planes.change[0]), run.own(planes.change[1]), run.own(planes.change[2])};
    for (size_t i = run.begin; i < run.end; i += kLanes) {
      normals.put(i, {evaluate(own[0], batch, i), evaluate(own[1], batch, i), evaluate(own[2], batch, i)});
    }
  }
  for (Channel& channel : batch.normal) repeat_last(channel.write(), batch);
}

HWY_NOINLINE void normalize_normals(Batch& batch) {
  const Output3 normals(batch.normal);
  for (size_t i = 0, count = batch.count; i < count; i += kLanes) normals.put(i, unit(load3(batch.normal, i)));
}

inline void fetch_positions(const Setup& setup, Tile& tile) {
  const geometry::Mesh& mesh = *setup.plan->mesh;
  CornerLanes& corners = tile.batch.corners;
  gather(setup, CornerValues(mesh, mesh.positions, mesh.indices), corners);
  for (size_t k = 0; k < 3; ++k) {
    for (size_t i = 0; i < kPacketLanes; i += kLanes) {
      store3(apply_rows(setup.plan->shading_from_local, load3(corners[k], i)), corners[k], i);
    }
  }
}

inline void find_positions(Tile& tile) {
  interpolate<3>(tile, fetch_positions, tile.batch.position_planes, tile.batch.position.data());
}

/// The view vector depends only on where a sample is on the screen.
class ViewVectors {
 public:
  HWY_INLINE explicit ViewVectors(const Tile& tile) {
    const Matrix4& m = tile.view->to_viewer_from_sample;
    per_x_ = splat(to_floats(m.column(0).xyz()));
    per_y_ = splat(to_floats(m.column(1).xyz()));
    at_origin_ = splat(to_floats(transform_direction(m, {1.0 * tile.samples.x, 1.0 * tile.samples.y, 1})));
  }

  /// Not of unit length.
  HWY_INLINE Floats3 at(Floats x, Floats y) const { return per_x_ * x + (per_y_ * y + at_origin_); }

 private:
  Floats3 per_x_, per_y_, at_origin_;
};

/// Fills `to_viewer` and its length.
HWY_NOINLINE void need_view_vectors(Tile& tile) {
  Batch& batch = tile.batch;
  if (std::exchange(batch.has_view_vectors, true)) return;
  const ViewVectors view_vectors(tile);
  const Output3 to_viewer(batch.to_viewer);
  float* lengths = batch.to_viewer_length.write();
  for (size_t i = 0, count = batch.count; i < count; i += kLanes) {
    const Floats3 v = view_vectors.at(load(batch.x, i), load(batch.y, i));
    to_viewer.put(i, v);
    store(hn::Sqrt(dot(v, v)), lengths + i);
  }
}

HWY_NOINLINE void normalize_view_vectors(Tile& tile) {
  need_view_vectors(tile);
  Batch& batch = tile.batch;
  const Output3 to_viewer(batch.to_viewer);
  for (size_t i = 0, count = batch.count; i < count; i += kLanes) {
    to_viewer.put(i, load3(batch.to_viewer, i) * (splat(1.F) / at_least(load(batch.to_viewer_length, i), kTiny)));
  }
  batch.to_viewer_length.fill(1, batch.count);
}
