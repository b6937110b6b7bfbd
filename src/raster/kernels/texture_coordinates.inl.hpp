// Where each sample falls in a texture, and how many texels it spans there. That is the Vulkan specification's "Scale
// Factor Operation", with analytic derivatives in place of differences between neighbours.

/// A vector's direction, at a length that floats can square.
HWY_INLINE Float3 rescaled_direction(Vec3 v) {
  return to_floats(v * (1 / std::max({std::abs(v.x), std::abs(v.y), std::abs(v.z), 1e-300})));
}

/// The sides of a primitive that leave its first corner.
HWY_INLINE std::array<Vec3, 2> local_sides(const geometry::Mesh& mesh, uint32_t primitive) {
  const CornerValues<Float3> positions(mesh, mesh.positions, mesh.indices);
  const Vec3 first = to_doubles(positions(primitive, 0));
  return {to_doubles(positions(primitive, 1)) - first, to_doubles(positions(primitive, 2)) - first};
}

/// A texture map's final coordinates at the corners of a primitive.
class CornerCoordinates {
 public:
  CornerCoordinates(const Tile& tile, const TextureMap& map)
      : view_(*tile.view), plan_(*tile.batch.plan), mesh_(*plan_.mesh), map_(map) {
    const auto& sets = mesh_.texture_coordinates;
    const auto set = static_cast<size_t>(map.set);
    if (map.coordinates == Coordinates::kMesh && set < sets.size() && !sets[set].empty())
      own_.emplace(mesh_, sets[set]);
  }

  HWY_INLINE Float2 operator()(const Setup& setup, size_t lane, size_t corner) const {
    const auto& m = map_.transform;
    if (own_) {
      const Float2& st = (*own_)(setup.primitive[lane], corner);
      return {m[0][0] * st[0] + m[0][1] * st[1] + m[0][3], m[1][0] * st[0] + m[1][1] * st[1] + m[1][3]};
    }
    const Float3 p = to_floats(generated(setup.primitive[lane], side_of(setup, lane), corner));
    return {m[0][0] * p[0] + m[0][1] * p[1] + m[0][2] * p[2] + m[0][3],
            m[1][0] * p[0] + m[1][1] * p[1] + m[1][2] * p[2] + m[1][3]};
  }

  /// For all the lanes that may show.
  HWY_NOINLINE void fetch(const Setup& setup, CornerLanes& corners) const {
    if (!own_) {
      for (uint32_t lanes = setup.lanes; lanes != 0; lanes &= lanes - 1) {
        const size_t lane = std::countr_zero(lanes);
        for (size_t k = 0; k < 3; ++k) {
          const Float2 st = (*this)(setup, lane, k);
          for (size_t c = 0; c < 2; ++c) corners[k][c][lane] = st[c];
        }
      }
      return;
    }
    gather(setup, *own_, corners);
    for (size_t k = 0; k < 3; ++k) {
      for (size_t i = 0; i < kPacketLanes; i += kLanes) {
        const Floats3 st{load(&corners[k][0][i]), load(&corners[k][1][i]), splat(0.F)};
        for (size_t c = 0; c < 2; ++c) store(apply_row(map_.transform[c], st), &corners[k][c][i]);
      }
    }
  }

 private:
  HWY_NOINLINE Vec3 generated(uint32_t primitive, double side, size_t corner) const {
    const Vec3 local = to_doubles(CornerValues(mesh_, mesh_.positions, mesh_.indices)(primitive, corner));
    const Vec3 object_normal = local_normal(primitive, corner) * side;
    const auto& n = plan_.shading_normal_from_local;
    const Vec3 world_normal{row_times(n[0], object_normal), row_times(n[1], object_normal),
                            row_times(n[2], object_normal)};
    const Matrix4& eye_from_world = view_.view.eye_from_world;
    const Vec3 eye_normal = normalized(transform_direction(eye_from_world, world_normal));
    const Vec3 eye =
        transform_point(eye_from_world, transform_point(plan_.draw->world_from_object, mesh_.origin + local));
    const Vec3 ray = view_.perspective ? normalized(eye) : Vec3{0, 0, -1};
    switch (map_.coordinates) {
      case Coordinates::kMesh: break;
      case Coordinates::kPointSprite: return {corner == 1 ? 2.0 : 0, corner == 2 ? 2.0 : 0, 0};
      case Coordinates::kObjectPosition: return mesh_.origin + local;
      case Coordinates::kEyePosition: return eye;
      case Coordinates::kEyeNormal: return eye_normal;
      case Coordinates::kEyeReflection: return ray - 2 * x3drender::dot(ray, eye_normal) * eye_normal;
      case Coordinates::kEyeSphere: return (eye_normal + Vec3{1, 1, 1}) / 2;
      case Coordinates::kObjectSphere: return (object_normal + Vec3{1, 1, 1}) / 2;
    }
    return {};
  }

  HWY_INLINE Vec3 local_normal(uint32_t primitive, size_t corner) const {
    if (!mesh_.normals.empty()) return to_doubles(CornerValues(mesh_, mesh_.normals)(primitive, corner));
    const auto sides = local_sides(mesh_, primitive);
    return normalized(x3drender::cross(sides[0], sides[1]));
  }

  static double row_times(const Float3& row, Vec3 v) { return x3drender::dot(to_doubles(row), v); }

  const ViewPlan& view_;
  const DrawPlan& plan_;
  const geometry::Mesh& mesh_;
  const TextureMap& map_;
  std::optional<CornerValues<Float2>> own_;
};

/// Fills the batch's s, t and footprint.
///
/// A coordinate is a ratio of two planes, s = s0 + S / Q, so its derivative is exact: (S' - (s - s0) Q') / Q.
HWY_NOINLINE void find_texture_coordinates(Tile& tile, const TextureMap& map) {
  Batch& batch = tile.batch;
  AttributePlanes& planes = batch.texture_planes;
  if (std::exchange(batch.map_of_texture_planes, &map) != &map) planes.setup = nullptr;
  const Floats width = splat(static_cast<float>(map.texture->width()));
  const Floats height = splat(static_cast<float>(map.texture->height()));
  float* s_out = batch.s.write();
  float* t_out = batch.t.write();
  float* footprints = batch.footprint.write();
  for (size_t r = 0, runs = batch.run_count; r < runs; ++r) {
    const TriangleRun run(tile, r);
    if (planes.setup != &run.setup) {
      CornerCoordinates(tile, map).fetch(run.setup, batch.corners);
      set_up_planes(run.setup, 2, batch, planes);
    }
    const PlaneLanes weight = run.own(run.setup.weight);
    const PlaneLanes s_plane = run.own(planes.change[0]);
    const PlaneLanes t_plane = run.own(planes.change[1]);
    for (size_t i = run.begin; i < run.end; i += kLanes) {
      const Floats scale = per_weight(weight, batch, i);
      const Floats s = evaluate(s_plane, batch, i) * scale;
      const Floats t = evaluate(t_plane, batch, i) * scale;
      const Floats texels_per_s = scale * width;
      const Floats texels_per_t = scale * height;
      const auto squared_step = [&](Floats PlaneLanes::*slope) HWY_ATTR {
        const Floats ds = (s_plane.*slope - s * weight.*slope) * texels_per_s;
        const Floats dt = (t_plane.*slope - t * weight.*slope) * texels_per_t;
        return at_least(ds * ds + dt * dt, 0);
      };
      store(s + splat(planes.base[0][run.lane]), s_out + i);
      store(t + splat(planes.base[1][run.lane]), t_out + i);
      store(hn::Max(squared_step(&PlaneLanes::a), squared_step(&PlaneLanes::b)), footprints + i);
    }
  }
}
