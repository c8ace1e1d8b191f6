#include "core/bytes.h"

#ifdef __linux__
#include <sys/mman.h>
#endif

namespace texscope {

void* allocateLarge(size_t bytes) {
    void* memory = ::operator new (bytes, std::align_val_t{kLargePage});
#ifdef __linux__
    // This is only advice to the kernel, so its failure does not matter.
    madvise(memory, bytes / kLargePage * kLargePage, MADV_HUGEPAGE);
#endif
    return memory;
}

} // namespace texscope
