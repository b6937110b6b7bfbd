#pragma once

#include <sys/mman.h>

#include <cstddef>
#include <cstdint>
#include <new>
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

/// The opposite: a base for a large object that is mostly left untouched. It gets small pages of its own, even if the
/// heap is in huge ones.
struct SparselyUsed {
  static void* operator new(size_t bytes) {
    void* block = mmap(nullptr, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (block == MAP_FAILED) throw std::bad_alloc();
    return block;
  }
  static void operator delete(void* block, size_t bytes) { munmap(block, bytes); }
};

}  // namespace x3drender
