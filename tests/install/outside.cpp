// Usage: outside TEXTURE TARGET OUT
#include <texscope/texture.h>

#include <fstream>
#include <iostream>

namespace tx = texscope::v1;

int main(int argc, char** argv) {
    if (argc != 4)
        return 2;
    const auto opened = tx::Texture::open(argv[1]);
    const auto* texture = std::get_if<tx::Texture>(&opened);
    const auto result = texture != nullptr ? texture->transcode(argv[2]) : std::get<tx::Error>(opened);
    if (const auto* error = std::get_if<tx::Error>(&result)) {
        std::cerr << error->message << '\n';
        return 1;
    }
    const std::vector<std::uint8_t>& bytes = std::get<tx::Surface>(result).bytes;
    std::ofstream out(argv[3], std::ios::binary);
    out.write(reinterpret_cast<const char*>(bytes.data()), static_cast<std::streamsize>(bytes.size()));
    return out.flush() ? 0 : 2;
}
