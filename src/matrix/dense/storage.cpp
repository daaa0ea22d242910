#include "matrix/dense/storage.hpp"

#include <sys/mman.h>

namespace crible {
namespace {

constexpr size_t kHugePage = size_t{1} << 21;

bool is_large(size_t bytes) { return bytes >= 2 * kHugePage; }
std::align_val_t alignment(size_t bytes) { return std::align_val_t{is_large(bytes) ? kHugePage : 64}; }

}  // namespace

void* allocate_pages(size_t bytes) {
  void* const pointer = ::operator new(bytes, alignment(bytes));
#ifdef MADV_HUGEPAGE
  if (is_large(bytes)) madvise(pointer, bytes, MADV_HUGEPAGE);
#endif
  return pointer;
}

void free_pages(void* pointer, size_t bytes) { ::operator delete(pointer, alignment(bytes)); }

}  // namespace crible
