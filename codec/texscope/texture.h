#pragma once

#include <cstdint>
#include <filesystem>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

/// The library's whole public interface. Later releases only add to it.
namespace texscope::v1 {

/// Why there is no result. Bad input never throws.
struct Error {
    enum class Kind : std::uint8_t {
        Damaged,     ///< The file breaks its format.
        Unsupported, ///< The file may be valid, but the request is not implemented or is past a limit.
        BadRequest,  ///< There is no such target, image or level, or the path cannot be read.
    };
    Kind kind = Kind::Damaged;
    std::string code;    ///< Stable, for programs.
    std::string message; ///< In UTF-8, with the place.
};

template <class T>
using Result = std::variant<T, Error>;

/// Something about a file that its owner should know.
struct Finding {
    enum class Severity : std::uint8_t { Note, Warning, Error };
    Severity severity = Severity::Error;
    std::string code;
    std::string message;
    std::uint64_t offset = 0;
    std::uint64_t length = 0;
};

/// What the header claims. Sizes are those of image 0, and each is at least 1.
struct Header {
    std::string container; ///< Empty if the file is of no known kind.
    std::string codec;     ///< Empty if unknown.
    std::uint32_t width = 1;
    std::uint32_t height = 1;
    std::uint32_t levels = 1;
    std::uint64_t images = 1;
};

/// One level of one image, as tightly packed blocks or texels in stored order.
struct Surface {
    std::string format;
    std::uint32_t width = 0;
    std::uint32_t height = 0;
    std::vector<std::uint8_t> bytes;
};

/// A texture file in memory. It never changes, so copies are cheap and threads may share one.
class Texture {
public:
    /// Fails only if the path cannot be read or memory runs out. What is wrong with the content is in `validate`.
    [[nodiscard]] static Result<Texture> open(const std::filesystem::path& path);
    /// The same for a copy of `bytes`.
    [[nodiscard]] static Result<Texture> read(std::span<const std::uint8_t> bytes);

    [[nodiscard]] Header header() const;
    /// Checks every rule of the format and decodes every slice. The likeliest cause comes first.
    [[nodiscard]] Result<std::vector<Finding>> validate() const;
    /// `target` is one of `targets()`. A surface that is damaged, or fails its checksum, is an error.
    [[nodiscard]] Result<Surface> transcode(std::string_view target, std::uint32_t image = 0,
                                            std::uint32_t level = 0) const;

private:
    struct Content;
    explicit Texture(std::shared_ptr<const Content> content) : content_(std::move(content)) {}

    std::shared_ptr<const Content> content_;
};

/// The names that the command line takes too, such as "bc7" and "rgba32".
[[nodiscard]] std::vector<std::string> targets();

} // namespace texscope::v1
