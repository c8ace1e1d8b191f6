#include "viewport/colors.h"

namespace texscope::colors {

Image differenceScale() {
    constexpr std::array<Rgba, 6> kStops = {{{0, 0, 0, 255},
                                             {52, 24, 110, 255},
                                             {140, 40, 128, 255},
                                             {220, 78, 80, 255},
                                             {252, 160, 50, 255},
                                             {255, 250, 190, 255}}};
    constexpr unsigned kStep = 255 / (kStops.size() - 1);
    Image scale(256, 1);
    for (unsigned i = 0; i < 256; ++i) {
        const unsigned stop = i == 0 ? 0 : (i - 1) / kStep;
        const unsigned along = i - stop * kStep;
        for (unsigned c = 0; c < 4; ++c)
            scale.row(0)[i][c] =
                static_cast<uint8_t>((kStops[stop][c] * (kStep - along) + kStops[stop + 1][c] * along) / kStep);
    }
    return scale;
}

} // namespace texscope::colors
