// Imagination's .pvr has two layouts, which version2.cpp and version3.cpp describe. Each may be in either byte order.
// This file only tells the four apart.

#include "container/container.h"
#include "container/pvr/pvr.h"
#include "core/limits.h"
#include "core/text.h"

namespace texscope {
namespace {

using namespace pvr;

/// A file that ends inside the signature counts, as a cut one.
bool beginsWith(Bytes head, std::string_view signature) {
    return signature.starts_with(asText(clip(head, {0, signature.size()})));
}

bool isVersion2(Bytes head, std::endian order) {
    FieldReader reader(head, 0, nullptr, order);
    if (reader.number("", 4) != kHeaderBytes)
        return false;
    const std::string_view tag = asText(clip(head, {kVersion2TagOffset, kVersion2Tag.size()}));
    if (tag.size() == kVersion2Tag.size())
        return tag == kVersion2Tag || (order == std::endian::big && tag == "!RVP");
    // Many files begin with the number 52, so one that ends before the tag must at least have a likely size.
    const uint64_t height = reader.number("", 4);
    const uint64_t width = reader.number("", 4);
    return !reader.isWhole() || (height != 0 && height <= limits::kSide && width != 0 && width <= limits::kSide);
}

bool isPvr(Bytes head) {
    return beginsWith(head, kVersion3Signature) || beginsWith(head, kVersion3SwappedSignature) ||
           isVersion2(head, std::endian::little) || isVersion2(head, std::endian::big);
}

void readPvr(DocumentBuilder& builder) {
    const Bytes file = builder.file();
    if (beginsWith(file, kVersion3Signature))
        readVersion3(builder, std::endian::little);
    else if (beginsWith(file, kVersion3SwappedSignature))
        readVersion3(builder, std::endian::big);
    else
        readVersion2(builder, isVersion2(file, std::endian::little) ? std::endian::little : std::endian::big);
}

} // namespace

extern const Container kPvrContainer{.kind = ContainerKind::Pvr, .signature = "", .read = readPvr, .confirms = isPvr};

} // namespace texscope
