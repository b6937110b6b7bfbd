// Blinn-Phong lighting as X3D gives it (ISO/IEC 19775-1, clause 17), and the microfacet model of glTF 2.0's appendix
// "BRDF Implementation". One light at a time: short loops overlap better than one long one.

inline bool is_shiny(const Material& material) {
  return material.lighting == Lighting::kPhysical || material.specular != Float3{0, 0, 0};
}

class Beam {
 public:
  explicit Beam(const Light& spot)
      : against_(to_floats(-normalized(spot.direction))),
        cut_off_angle_(static_cast<float>(spot.cut_off_angle)),
        per_fade_(static_cast<float>(1 / std::max(spot.cut_off_angle - spot.beam_width, 1e-6))) {}

  /// 1 within the beam, falling with the angle to 0 at the cut-off.
  HWY_INLINE Floats factor(const Floats3& to_light) const {
    const Floats cosine = dot(to_light, splat(against_));
    const Floats inside = splat(cut_off_angle_) - acos_of(saturate(cosine));
    return hn::IfThenElseZero(cosine > splat(0.F), saturate(inside * splat(per_fade_)));
  }

 private:
  Float3 against_;
  float cut_off_angle_, per_fade_;
};

/// Fills `to_light`, and `strength` with the light's attenuation and spot factor.
inline void find_light_vectors(const Light& light, const ViewPlan& view, Batch& batch) {
  if (light.kind == Light::Kind::kDirectional) {
    fill3(batch.to_light, to_floats(-normalized(light.direction)), batch.count);
    batch.strength.fill(1, batch.count);
    return;
  }
  const Floats3 place = splat(to_floats(light.position - view.world_eye));
  const Floats radius = splat(static_cast<float>(std::min(light.radius, 1e38)));
  const Beam beam(light);
  const Output3 light_vectors(batch.to_light);
  float* strengths = batch.strength.write();
  for (size_t i = 0, count = batch.count; i < count; i += kLanes) {
    const Floats3 offset = place - load3(batch.position, i);
    const Floats distance = hn::Sqrt(at_least(dot(offset, offset), kTiny));
    const Floats3 to_light = offset * (splat(1.F) / distance);
    Floats strength = splat(1.F) / at_least(polynomial<3>(distance, light.attenuation), 1);
    if (light.kind == Light::Kind::kSpot) strength = strength * beam.factor(to_light);
    light_vectors.put(i, to_light);
    store(hn::IfThenElseZero(distance <= radius, strength), strengths + i);
  }
}

/// The square of N . H, or 0 if that is negative. H = (L + V) / |L + V|, and |L + V|^2 = 2 + 2 L . V.
HWY_INLINE Floats squared_halfway_cosine(Floats n_l, Floats n_v, Floats l_v) {
  const Floats along_normal = at_least(n_l + n_v, 0);
  return at_most(along_normal * along_normal / at_least(splat(2.F) + splat(2.F) * l_v, 1e-6F), 1);
}

/// lit = before + strength (ambient + diffuse + specular).
inline void add_phong_light(const Light& light, bool shiny, const Channels<3>& before, Batch& batch) {
  const size_t count = batch.count;
  float* diffuse = batch.diffuse_term.write();
  if (shiny) {
    float* specular = batch.specular_term.write();
    for (size_t i = 0; i < count; i += kLanes) {
      const Floats3 n = load3(batch.normal, i);
      const Floats3 l = load3(batch.to_light, i);
      const Floats3 v = load3(batch.to_viewer, i);
      store(at_least(dot(n, l), 0), diffuse + i);
      store(squared_halfway_cosine(dot(n, l), dot(n, v), dot(l, v)), specular + i);
    }
    // The exponent is 128 times the shininess, and half that for the square.
    for (size_t i = 0; i < count; i += kLanes) {
      store(power_of(load(specular + i), load(batch.shininess, i) * splat(64.F)), specular + i);
    }
  } else {
    batch.specular_term.fill(0, count);
    for (size_t i = 0; i < count; i += kLanes) {
      store(at_least(dot(load3(batch.normal, i), load3(batch.to_light, i)), 0), diffuse + i);
    }
  }
  const Floats intensity = splat(light.intensity);
  const Floats ambient_intensity = splat(light.ambient_intensity);
  const Floats3 light_color = splat(light.color);
  const Output3 lit(batch.lit);
  for (size_t i = 0; i < count; i += kLanes) {
    const Floats strength = load(batch.strength, i);
    const Floats ambient_part = strength * ambient_intensity;
    const Floats diffuse_part = strength * intensity * load(diffuse + i);
    const Floats specular_part = strength * intensity * load(batch.specular_term, i);
    const auto sum = [&](size_t c, Floats tint) HWY_ATTR {
      return load(before[c], i) +
             tint * (load(batch.color[c], i) * (load(batch.ambient[c], i) * ambient_part + diffuse_part) +
                     load(batch.specular[c], i) * specular_part);
    };
    lit.put(i, {sum(0, light_color.x), sum(1, light_color.y), sum(2, light_color.z)});
  }
}

/// With c the square of N . H, this is z = (1 - c) / (1 + c), from which c's powers are quick to find. The three
/// cosines come multiplied by `length`, as they are when the vector to the light has that length.
HWY_INLINE Floats highlight_variable(Floats n_l, Floats n_v, Floats l_v, Floats length) {
  const Floats along_normal = at_least(n_l + n_v, 0);
  const Floats numerator = along_normal * along_normal;
  const Floats denominator = (length + length) * hn::Max(length + l_v, length * splat(5e-7F));
  return at_least((denominator - numerator) / (denominator + numerator), 0);
}

/// Replaces each z in `specular_term` by (N . H) to the power of 128 times the shininess.
///
/// That is c^e = exp(-2 e atanh z), with e half the exponent. Its 16th root is near 1 wherever the power counts, so
/// three terms of that root's series give the power to 2e-4. Broad highlights need the general way.
HWY_NOINLINE void find_highlights(float shininess, Batch& batch) {
  const float exponent = 64 * shininess;
  if (exponent < 5) {
    return update(batch.specular_term, batch.count, [&](Floats z, size_t) HWY_ATTR {
      return power_of((splat(1.F) - z) / (splat(1.F) + z), splat(exponent));
    });
  }
  const float m = exponent / 8;
  const std::array<float, 4> series{1, -m, m * m / 2, -m / 3 - m * m * m / 6};
  update(batch.specular_term, batch.count, [series](Floats z, size_t) HWY_ATTR {
    const Floats root = at_least(polynomial(z, series), 0.1F);
    const Floats fourth = (root * root) * (root * root);
    return (fourth * fourth) * (fourth * fourth);
  });
}

/// Fills `diffuse_term`, with the ambient light in it, and `specular_term` if the material is shiny.
HWY_NOINLINE void find_directional_terms(const Light& light, const Material& material, Batch& batch) {
  const Floats3 l = splat(to_floats(-normalized(light.direction)));
  const Floats intensity = splat(light.intensity);
  const Floats ambient = splat(light.ambient_intensity * material.ambient_intensity);
  const bool shiny = is_shiny(material);
  float* diffuse = batch.diffuse_term.write();
  float* specular = batch.specular_term.write();
  for (size_t i = 0, count = batch.count; i < count; i += kLanes) {
    const Floats3 n = load3(batch.normal, i);
    const Floats n_l = dot(n, l);
    store(at_least(n_l, 0) * intensity + ambient, diffuse + i);
    if (!shiny) continue;
    const Floats3 v = load3(batch.to_viewer, i);
    store(highlight_variable(n_l, dot(n, v), dot(l, v), splat(1.F)), specular + i);
  }
  if (shiny) find_highlights(material.shininess, batch);
}

/// The same for a point or a spot light. It also fills `strength`, which `specular_term` is yet to be multiplied by.
HWY_NOINLINE void find_placed_terms(const Light& light, const Material& material, const ViewPlan& view, Batch& batch) {
  const size_t count = batch.count;
  const Floats3 place = splat(to_floats(light.position - view.world_eye));
  const bool shiny = is_shiny(material);
  float* diffuse = batch.diffuse_term.write();
  float* specular = batch.specular_term.write();
  float* strengths = batch.strength.write();
  float* distances = batch.light_distance.write();
  for (size_t i = 0; i < count; i += kLanes) {
    const Floats3 offset = place - load3(batch.position, i);
    store(hn::Sqrt(at_least(dot(offset, offset), kTiny)), distances + i);
    store(dot(load3(batch.normal, i), offset), diffuse + i);
    if (shiny) store(dot(load3(batch.to_viewer, i), offset), specular + i);
  }
  for (size_t i = 0; shiny && i < count; i += kLanes) {
    const Floats distance = load(distances + i);
    store(highlight_variable(load(diffuse + i), load(batch.facing_viewer, i) * distance, load(specular + i), distance),
          specular + i);
  }
  const Float3 attenuation = light.attenuation;
  const Floats radius = splat(static_cast<float>(std::min(light.radius, 1e38)));
  const Floats intensity = splat(light.intensity);
  const Floats ambient = splat(light.ambient_intensity * material.ambient_intensity);
  for (size_t i = 0; i < count; i += kLanes) {
    const Floats distance = load(distances + i);
    const Floats per_distance = hn::IfThenElseZero(
        distance <= radius, splat(1.F) / (distance * at_least(polynomial<3>(distance, attenuation), 1)));
    store((at_least(load(diffuse + i), 0) * intensity + distance * ambient) * per_distance, diffuse + i);
    store(distance * per_distance, strengths + i);
  }
  if (light.kind == Light::Kind::kSpot) {
    const Beam beam(light);
    for (size_t i = 0; i < count; i += kLanes) {
      const Floats factor = beam.factor((place - load3(batch.position, i)) * (splat(1.F) / load(distances + i)));
      store(load(diffuse + i) * factor, diffuse + i);
      store(load(strengths + i) * factor, strengths + i);
    }
  }
  if (shiny) find_highlights(material.shininess, batch);
}

/// As `add_phong_light`, where only the main colour changes from sample to sample. With no `before`, the light is
/// added to the emissive colour.
HWY_NOINLINE void add_even_light(const Light& light, const Material& material, const ViewPlan& view,
                                 const Channels<3>* before, Batch& batch) {
  const bool is_placed = light.kind != Light::Kind::kDirectional;
  is_placed ? find_placed_terms(light, material, view, batch) : find_directional_terms(light, material, batch);
  const bool shiny = is_shiny(material);
  const Floats3 tint = splat(light.color);
  const Floats3 highlight = tint * splat(material.specular) * splat(light.intensity);
  const Floats3 emissive = splat(material.emissive);
  const Output3 lit(batch.lit);
  for (size_t i = 0, count = batch.count; i < count; i += kLanes) {
    Floats3 sum = load3(batch.color, i) * tint * load(batch.diffuse_term, i);
    if (shiny) {
      const Floats specular = load(batch.specular_term, i);
      sum = sum + highlight * (is_placed ? specular * load(batch.strength, i) : specular);
    }
    lit.put(i, sum + (before != nullptr ? load3(*before, i) : emissive));
  }
}

/// glTF's metallic-roughness model: Lambert diffuse, GGX with Smith's visibility, and Schlick's Fresnel.
inline void add_physical_light(const Light& light, const Channels<3>& before, Batch& batch) {
  const Floats one = splat(1.F);
  const Floats per_pi = splat(std::numbers::inv_pi_v<float>);
  for (size_t i = 0; i < batch.count; i += kLanes) {
    const Floats3 n = load3(batch.normal, i);
    const Floats3 l = load3(batch.to_light, i);
    const Floats3 v = load3(batch.to_viewer, i);
    const Floats n_l = saturate(dot(n, l));
    const Floats n_v = saturate(dot(n, v));
    const Floats roughness = at_least(load(batch.roughness, i), 0.04F);
    const Floats alpha2 = roughness * roughness * roughness * roughness;
    const Floats lobe = squared_halfway_cosine(dot(n, l), dot(n, v), dot(l, v)) * (alpha2 - one) + one;
    const auto masking = [&](Floats cosine) HWY_ATTR { return hn::Sqrt(alpha2 + (one - alpha2) * cosine * cosine); };
    const Floats shadowing = n_l * masking(n_v) + n_v * masking(n_l);
    const Floats highlight = splat(0.5F) * per_pi * alpha2 / at_least(lobe * lobe * shadowing, 1e-20F);
    const Floats grazing = one - hn::Sqrt(saturate((one + dot(l, v)) * splat(0.5F)));
    const Floats schlick = grazing * grazing * grazing * grazing * grazing;
    const Floats metallic = load(batch.metallic, i);
    for (size_t c = 0; c < 3; ++c) {
      const Floats base = load(batch.color[c], i);
      const Floats fresnel = mix(mix(splat(0.04F), base, metallic), one, schlick);
      const Floats diffuse = base * (one - metallic);
      const Floats reflected =
          ((one - fresnel) * diffuse * per_pi + fresnel * highlight) * n_l * splat(light.intensity) +
          diffuse * splat(light.ambient_intensity);
      store(load(before[c], i) + reflected * load(batch.strength, i) * splat(light.color[c]), batch.lit[c].write() + i);
    }
  }
}

/// Among many lights, most are usually too far from a batch to add anything to it.
class LightCuller {
 public:
  LightCuller(const Tile& tile, size_t lights) : tile_(tile), worthwhile_(lights > 4) {}

  bool may_reach(const Light& light) {
    if (!worthwhile_ || light.kind == Light::Kind::kDirectional) return true;
    if (radius_ < 0) find_bounds();
    const Vec3 place = light.position - tile_.view->world_eye;
    const double rounding = 1e-4 * (std::abs(place.x) + std::abs(place.y) + std::abs(place.z) + light.radius);
    const double reach = light.radius + radius_ + rounding;
    return !(x3drender::dot(place - center_, place - center_) > reach * reach);
  }

 private:
  HWY_NOINLINE void find_bounds() {
    Float3 low{};
    Float3 high{};
    for (int axis = 0; axis < 3; ++axis) {
      Floats least = hn::Inf(kFloats);
      Floats most = hn::Neg(least);
      for (size_t i = 0, count = tile_.batch.count; i < count; i += kLanes) {
        const Floats position = load(tile_.batch.position[axis], i);
        least = hn::Min(position, least);
        most = hn::Max(position, most);
      }
      low[axis] = hn::GetLane(hn::MinOfLanes(kFloats, least));
      high[axis] = hn::GetLane(hn::MaxOfLanes(kFloats, most));
    }
    center_ = (to_doubles(low) + to_doubles(high)) / 2;
    radius_ = length(to_doubles(high) - center_);
  }

  const Tile& tile_;
  bool worthwhile_;
  Vec3 center_;         // of a sphere around the batch
  double radius_ = -1;  // until it is needed
};

/// Fills `lit` with the emission and every light's share.
inline void add_lights(Tile& tile) {
  Batch& batch = tile.batch;
  const DrawPlan& draw = *batch.plan;
  const Material& material = *draw.material;
  const bool even_material = material.lighting == Lighting::kPhong && !material.has_lighting_maps();
  const Channels<3>* before = nullptr;
  bool has_parameters = false;
  bool has_facing = false;
  const auto need_parameters = [&]() HWY_ATTR {
    if (!std::exchange(has_parameters, true)) find_lighting_parameters(tile);
    if (before == nullptr) before = &batch.emissive;
  };
  const auto add = [&](const Light& light) HWY_ATTR {
    if (even_material) {
      if (light.kind != Light::Kind::kDirectional && is_shiny(material) && !std::exchange(has_facing, true)) {
        update(batch.facing_viewer, batch.count,
               [&](Floats, size_t i) HWY_ATTR { return dot(load3(batch.normal, i), load3(batch.to_viewer, i)); });
      }
      return add_even_light(light, material, *tile.view, std::exchange(before, &batch.lit), batch);
    }
    need_parameters();
    find_light_vectors(light, *tile.view, batch);
    if (material.occlusion_map) multiply(batch.strength, batch.occlusion, batch.count);
    if (material.lighting == Lighting::kPhysical) {
      add_physical_light(light, *before, batch);
    } else {
      add_phong_light(light, is_shiny(material), *before, batch);
    }
    before = &batch.lit;
  };
  if (tile.view->headlight) add(*tile.view->headlight);
  for (const Environment* scope = draw.environment; scope != nullptr; scope = scope->outer.get()) {
    LightCuller culler(tile, scope->lights.size());
    for (const Light& light : scope->lights) {
      if (culler.may_reach(light)) add(light);
    }
  }
  if (before == nullptr) {
    need_parameters();
    batch.lit = batch.emissive;
  }
  if (material.lighting != Lighting::kPhysical) return;
  for (Channel& channel : batch.lit) {
    update(channel, batch.count, [](Floats value, size_t) HWY_ATTR { return srgb_from_linear(saturate(value)); });
  }
}

/// `colors` are the three channels to change.
inline void apply_fog(const Fog& fog, Batch& batch, Channel* colors) {
  const Floats range = splat(static_cast<float>(std::min(fog.visibility_range, 1e38)));
  for (size_t i = 0; i < batch.count; i += kLanes) {
    const Floats distance = load(batch.fog_depth[0], i);
    const Floats left = at_least(range - distance, kTiny);
    const Floats clarity =
        fog.exponential ? exp2_of(distance / left * splat(-std::numbers::log2e_v<float>)) : left / range;
    for (size_t c = 0; c < 3; ++c) {
      store(mix(splat(fog.color[c]), saturate(load(colors[c], i)), clarity), colors[c].write() + i);
    }
  }
}
