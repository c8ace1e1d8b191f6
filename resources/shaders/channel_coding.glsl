// Undoes a ChannelCoding, as core/channel_layout.cpp does on the CPU. The renderer puts this before tile.frag.

const int kNormalXy = 1;
const int kCrunchYcc = 2;
const int kBticUvay = 3;
const int kBticUvayYcbcr = 4;
const int kBticUvayRct = 5;
const int kYcocg = 6;
const int kScaledYcocg = 7;
const int kAlphaExponent = 8;

vec3 fromYcbcr(float luma, vec2 chroma) {
    return floor(luma + chroma.x * vec3(0.0, -0.34414, 1.772) + chroma.y * vec3(1.402, -0.71414, 0.0) + 0.5);
}

vec4 withoutCoding(vec4 value) {
    vec4 steps = floor(value * 255.0 + 0.5);
    if (coding == kNormalXy) {
        vec2 tilt = value.rg * 2.0 - 1.0;
        value.b = sqrt(max(1.0 - dot(tilt, tilt), 0.0)) * 0.5 + 0.5;
    } else if (coding == kCrunchYcc) {
        value = vec4(clamp(fromYcbcr(steps.a, steps.rg - vec2(123.0, 125.0)) / 255.0, 0.0, 1.0), 1.0);
    } else if (coding == kYcocg || coding == kScaledYcocg) {
        vec2 chroma = (steps.rg - 128.0) / (coding == kScaledYcocg ? steps.b / 8.0 + 1.0 : 1.0);
        vec3 rgb = floor(steps.a + vec3(chroma.x - chroma.y, chroma.y, -chroma.x - chroma.y) + 0.5);
        value = vec4(clamp(rgb / 255.0, 0.0, 1.0), coding == kScaledYcocg ? 1.0 : value.b);
    } else if (coding == kAlphaExponent) {
        value = vec4(floor(steps.rgb * steps.a / 255.0 + 0.5) / 255.0, 1.0);
    } else if (coding >= kBticUvay) {
        float scale = steps.b < 128.0 ? 512.0 : 1024.0 - 4.0 * steps.b;
        scale /= coding == kBticUvayYcbcr || (coding == kBticUvay && steps.b < 128.0) ? 2.0 : 1.0;
        vec2 uv = floor(((steps.rg - 128.0) * scale + 128.0) / 256.0);
        vec2 halves = floor(uv / 2.0);
        vec3 rgb = coding == kBticUvayYcbcr ? fromYcbcr(steps.a, uv)
                   : coding == kBticUvayRct ? steps.a - floor((uv.x + uv.y) / 4.0) + vec3(uv.y, 0.0, uv.x)
                                            : steps.a + halves.y + vec3(-uv.y - halves.x, 0.0, halves.x - uv.y);
        value = clamp(vec4(rgb, 2.0 * steps.b) / 255.0, 0.0, 1.0);
    }
    return value;
}

