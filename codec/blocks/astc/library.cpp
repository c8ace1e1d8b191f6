#include "blocks/astc/library.h"

#include "blocks/astc/unpacked.h"
#include "blocks/description.h"

#include <astcenc.h>
#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <mutex>
#include <tuple>

namespace texscope::astc {
namespace {

constexpr astcenc_swizzle kPlain{ASTCENC_SWZ_R, ASTCENC_SWZ_G, ASTCENC_SWZ_B, ASTCENC_SWZ_A};

/// A context that one thread has to itself. Making one takes milliseconds, so they are kept and lent out.
class Coder {
public:
    Coder(const BlockFormat& format, astcenc_profile profile, unsigned flags = ASTCENC_FLG_DECOMPRESS_ONLY,
          float effort = ASTCENC_PRE_FASTEST)
        : key_{format.blockWidth, format.blockHeight, format.blockDepth, profile, flags, effort} {
        const std::lock_guard lock(pool().mutex);
        if (auto idle = pool().idle.extract(key_)) {
            context_ = std::move(idle.mapped());
            return;
        }
        astcenc_config config{};
        astcenc_context* context = nullptr;
        // With these arguments, only memory can be lacking.
        if (astcenc_config_init(profile, format.blockWidth, format.blockHeight, format.blockDepth, effort, flags,
                                &config) != ASTCENC_SUCCESS ||
            astcenc_context_alloc(&config, 1, &context) != ASTCENC_SUCCESS)
            throw std::bad_alloc();
        context_.reset(context);
    }
    Coder(const Coder&) = delete;
    Coder& operator=(const Coder&) = delete;
    ~Coder() {
        const std::lock_guard lock(pool().mutex);
        if (pool().idle.size() >= kMostIdle)
            pool().idle.clear();
        pool().idle.emplace(key_, std::move(context_));
    }

    [[nodiscard]] astcenc_context* get() const { return context_.get(); }

private:
    /// Bounds the memory that idle contexts hold, when many formats are opened in turn.
    static constexpr size_t kMostIdle = 32;
    struct Free {
        void operator()(astcenc_context* context) const { astcenc_context_free(context); }
    };
    using Context = std::unique_ptr<astcenc_context, Free>;
    using Key = std::tuple<uint32_t, uint32_t, uint32_t, astcenc_profile, unsigned, float>;
    struct Pool {
        std::mutex mutex;
        std::multimap<Key, Context> idle;
    };

    static Pool& pool() {
        static Pool shared;
        return shared;
    }

    Key key_;
    Context context_;
};

/// The library gives weights on a scale from 0 to 4.
std::string weightsOf(std::span<const float> weights, size_t width) {
    ByteBuffer outOf64;
    for (const float weight : weights)
        outOf64.push_back(static_cast<uint8_t>(weight * 16));
    return describe::perTexel(outOf64, width);
}

/// A GPU keeps the top eight of sixteen bits. The library's own bytes are rounded, which can turn white into 254.
Rgba topBitsOf(const FloatTexel& texel) {
    if (std::isnan(texel[kRed]))
        return kErrorColor;
    Rgba bytes;
    std::ranges::transform(texel, bytes.begin(),
                           [](float value) { return clampToByte(static_cast<int>(finite(value) * 256)); });
    return bytes;
}

template <class Texel, astcenc_profile LibraryProfile>
void decodeRows(const BlockView& blocks, RowRange blockRows, StripOf<Texel> out) {
    constexpr bool kIsHdr = std::is_same_v<Texel, FloatTexel>;
    const BlockFormat& format = *blocks.format;
    const Extent extent{blocks.blocksAcross() * format.blockWidth, blockRows.count * format.blockHeight};
    std::vector<FloatImage> layers(format.blockDepth);
    std::vector<void*> places;
    places.reserve(layers.size());
    for (FloatImage& layer : layers) {
        layer = FloatImage(extent);
        places.push_back(layer.values().data());
    }
    astcenc_image image{extent.width, extent.height, format.blockDepth, ASTCENC_TYPE_F32, places.data()};

    const Coder decoder(format, LibraryProfile);
    // It fails only on wrong arguments. An illegal block gives the error colour.
    astcenc_decompress_image(decoder.get(), blocks.blockRow(blockRows.first),
                             format.bytesFor(extent.width, extent.height), &image, &kPlain, 0);
    astcenc_decompress_reset(decoder.get());
    for (uint32_t y = 0; y < extent.height; ++y) {
        if constexpr (kIsHdr)
            std::ranges::copy(layers[blocks.z].row(y), out.texels + y * out.stride);
        else
            std::ranges::transform(layers[blocks.z].row(y), out.texels + y * out.stride, topBitsOf);
    }
}

constexpr std::array kProfiles = {Profile::Ldr, Profile::Hdr, Profile::Srgb};

/// A format with the name that it points to.
struct SizedFormat {
    std::string name;
    BlockFormat format;

    void set(size_t size, Profile profile) {
        const auto [width, height, depth] = kBlockSizes[size];
        name = fmt::format("ASTC {}{}×{}{}", profile == Profile::Hdr ? "HDR " : "", width, height,
                           depth > 1 ? fmt::format("×{}", depth) : "");
        format = {.name = name,
                  .blockWidth = width,
                  .blockHeight = height,
                  .blockBytes = 16,
                  .channels = 4,
                  .glFormat = 0,
                  .decodeRows = decodeRows<Rgba, ASTCENC_PRF_LDR>,
                  .describe = describeBlock,
                  .blockDepth = depth};
        if (profile == Profile::Hdr) {
            format.decodeRows = narrowRows;
            format.decodeFloatRows = decodeRows<FloatTexel, ASTCENC_PRF_HDR>;
            format.values = Values::Unbounded;
        } else if (profile == Profile::Srgb) {
            // It is not uploaded, because OpenGL has this profile only together with the conversion to linear light.
            format.decodeRows = depth == 1 ? decodeSrgbRows : decodeRows<Rgba, ASTCENC_PRF_LDR_SRGB>;
            if (size == 0)
                format.decodeRows = decodeBlockRows<Bits128, decodeSrgb>;
        } else if (depth == 1) {
            format.decodeRows = decodeLinearRows;
            // Desktop drivers have only the flat sizes, and only in LDR.
            format.glFormat = kAstc4x4Format.glFormat + static_cast<uint32_t>(size);
        }
    }
};

} // namespace

BlockFields describeBlock(const BlockFormat& format, Bytes block) {
    astcenc_block_info info{};
    if (astcenc_get_block_info(Coder(format, ASTCENC_PRF_HDR).get(), block.data(), &info) != ASTCENC_SUCCESS ||
        info.is_error_block)
        return {{"Kind", "illegal"}};
    if (info.is_constant_block)
        return {{"Kind", "one colour"}};
    BlockFields fields = {{"Weight grid", fmt::format("{}×{}×{}, {} levels", info.weight_x, info.weight_y,
                                                      info.weight_z, info.weight_level_count)},
                          {"Endpoint levels", std::to_string(info.color_level_count)}};
    if (info.partition_count > 1)
        fields.push_back({fmt::format("Partition {}", info.partition_index),
                          describe::perTexel({info.partition_assignment, info.texel_count}, info.block_x)});
    for (unsigned p = 0; p < info.partition_count; ++p) {
        const auto end = [&](size_t e) {
            const float* color = info.color_endpoints[p][e];
            return fmt::format("{:.3g} {:.3g} {:.3g} {:.3g}", color[0], color[1], color[2], color[3]);
        };
        fields.push_back({fmt::format("Endpoints {}", p),
                          fmt::format("mode {}: {} to {}", info.color_endpoint_modes[p], end(0), end(1))});
    }
    fields.push_back({"Weights", weightsOf({info.weight_values_plane1, info.texel_count}, info.block_x)});
    if (info.is_dual_plane_block)
        fields.push_back({fmt::format("Weights of {}", "RGBA"[info.dual_plane_component & 3]),
                          weightsOf({info.weight_values_plane2, info.texel_count}, info.block_x)});
    return fields;
}

void encodeRows(const Image& image, const BlockFormat& format, RowRange blockRows, Effort effort, uint8_t* out) {
    const uint32_t top = blockRows.first * format.blockHeight;
    const uint32_t rows = std::min(blockRows.count * format.blockHeight, image.height() - top);
    // The library only reads them.
    void* texels = const_cast<Rgba*>(image.row(top).data());
    astcenc_image strip{image.width(), rows, 1, ASTCENC_TYPE_U8, &texels};
    const Coder encoder(format, ASTCENC_PRF_LDR, effort.isPerceptual ? ASTCENC_FLG_USE_PERCEPTUAL : 0,
                        effort.isDraft ? ASTCENC_PRE_FASTEST : ASTCENC_PRE_MEDIUM);
    astcenc_compress_image(encoder.get(), &strip, &kPlain, out, format.bytesFor(image.width(), rows), 0);
    astcenc_compress_reset(encoder.get());
}

const BlockFormat& formatOf(size_t size, Profile profile) {
    ASSERT(size < kBlockSizes.size());
    static const auto formats = [] {
        std::vector<std::array<SizedFormat, kProfiles.size()>> all(kBlockSizes.size());
        for (size_t eachSize = 0; eachSize < all.size(); ++eachSize) {
            for (const Profile eachProfile : kProfiles)
                all[eachSize][static_cast<size_t>(eachProfile)].set(eachSize, eachProfile);
        }
        return all;
    }();
    return size == 0 && profile == Profile::Ldr ? kAstc4x4Format : formats[size][static_cast<size_t>(profile)].format;
}

std::optional<size_t> sizeOf(const BlockFormat& format) {
    for (size_t size = 0; size < kBlockSizes.size(); ++size) {
        for (const Profile profile : kProfiles) {
            if (&format == &formatOf(size, profile))
                return size;
        }
    }
    return std::nullopt;
}

bool sharesBlocks(const BlockFormat& first, const BlockFormat& second) {
    if (&first == &second)
        return true;
    const std::optional<size_t> size = sizeOf(first);
    return size && size == sizeOf(second) && !first.isHdr() && !second.isHdr();
}

} // namespace texscope::astc
