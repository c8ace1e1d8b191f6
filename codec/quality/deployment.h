#pragma once

#include "quality/comparison.h"

/// Which format each kind of device should get, after Basis Universal's guide to deploying ETC1S.
namespace texscope {

struct Device {
    std::string_view name; ///< Stable, for programs.
    std::string_view label;
};

struct Route {
    Device device;
    Recipe recipe;
    std::string_view why;
    /// Another way to serve a device that an earlier route has served.
    bool isAlternative = false;
};

struct Deployment {
    Use use = Use::Color;
    /// For each channel of the texture that the use reads, the channel of the reference that it is scored against.
    ChannelMap channels;
    std::vector<Route> routes;
    std::string_view note{}; ///< Set if the texture does not suit the use.
};

/// `surface` is any level of the image; all levels share one format. Fails if it cannot be transcoded. Of the
/// `options`, the routes take high quality and deblocking, and choose the others themselves.
Result<Deployment> planDeployment(const Document& document, uint32_t image, const SymbolicSurface& surface,
                                  const Reference& reference, Use use, const TranscodeOptions& options = {});

/// Whether the container says that the surface has alpha.
[[nodiscard]] bool declaresAlpha(const SymbolicSurface& surface);

} // namespace texscope
