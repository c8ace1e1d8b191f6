#include "container/container.h"

#include "core/finding_code.h"
#include "core/text.h"
#include "document/writing/gpu_texture.h"

#include <algorithm>

namespace texscope {

#define TEXSCOPE_CONTAINERS(ROW)                                                                                       \
    ROW(kBasisContainer)                                                                                               \
    ROW(kKtx2Container)                                                                                                \
    ROW(kCrnContainer)                                                                                                 \
    ROW(kDdsContainer)                                                                                                 \
    ROW(kKtxContainer)                                                                                                 \
    ROW(kBticContainer)                                                                                                \
    ROW(kPvrContainer)                                                                                                 \
    ROW(kAstcContainer)                                                                                                \
    ROW(kPkmContainer)                                                                                                 \
    ROW(kGlbContainer)                                                                                                 \
    ROW(kGltfContainer)

// One list both declares and collects them, so that a container needs no header.
#define TEXSCOPE_DECLARE(name) extern const Container name;
#define TEXSCOPE_COLLECT(name) name,
TEXSCOPE_CONTAINERS(TEXSCOPE_DECLARE)

std::span<const Container> allContainers() {
    static const std::array containers = {TEXSCOPE_CONTAINERS(TEXSCOPE_COLLECT)};
    return containers;
}

const Container* containerOf(Bytes head) {
    if (head.empty())
        return nullptr;
    const std::string_view start = asText(head);
    for (const Container& container : allContainers()) {
        const bool hasSignature = start.starts_with(container.signature) || container.signature.starts_with(start);
        if (hasSignature && (container.confirms == nullptr || container.confirms(head)))
            return &container;
    }
    return nullptr;
}

std::vector<const GpuWriter*> allWriters() {
    std::vector<const GpuWriter*> writers;
    for (const Container& container : allContainers()) {
        if (container.writer != nullptr)
            writers.push_back(container.writer);
    }
    return writers;
}

const GpuWriter* findWriter(ContainerKind kind) {
    const auto found = std::ranges::find(allContainers(), kind, &Container::kind);
    return found != allContainers().end() ? found->writer : nullptr;
}

Failure cannotHold(const GpuTexture& texture, std::string why) {
    return unsupported(FindingCode::ContainerCannotHold,
                       findWriter(ContainerKind::Ktx)->check(texture) ? why + "; .ktx can" : std::move(why));
}

} // namespace texscope
