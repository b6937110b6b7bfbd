#pragma once

#include <sys/mman.h>

#include <cstddef>
#include <cstdint>
#include <vector>

namespace x3drender {

inline constexpr size_t kHugePageBytes = size_t{1} << 21;

/// Call on a large block that is not yet touched and is about to be filled. Taking it 4 KiB at a time can cost more
/// than filling it. Only a hint.
inline void prefer_huge_pages([[maybe_unused]] void* block, [[maybe_unused]] size_t bytes) {
#ifdef MADV_HUGEPAGE
  const size_t lead = -reinterpret_cast<uintptr_t>(block) % kHugePageBytes;
  if (bytes < lead + kHugePageBytes) return;
  madvise(static_cast<char*>(block) + lead, (bytes - lead) / kHugePageBytes * kHugePageBytes, MADV_HUGEPAGE);
#endif
}

/// Sizes an empty vector, in huge pages if it is large. They are also quicker to read at random.
template <class T>
void allocate_large(std::vector<T>& values, size_t size) {
  values.reserve(size);
  prefer_huge_pages(values.data(), size * sizeof(T));
  values.resize(size);
}

}  // namespace x3drender
