#pragma once

#include <cstdint>
#include <string>

namespace texscope {

/// A Vulkan format's name without "VK_FORMAT_", or "VkFormat" and its number.
[[nodiscard]] std::string vkFormatName(std::uint64_t format);

} // namespace texscope
