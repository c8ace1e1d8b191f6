// The renderer puts the version first, and then these as constants, so that each variant has only the code it needs:
// mode (ViewMode), packing (Packing), sampling (Sampling), shading (Shading), coding (ChannelCoding), toneMap (ToneMap),
// alphaMode (AlphaMode), isHdr, isSigned, isMap, comparesRestored, filtersInLight, isLinear, wraps, hasDamage,
// hasHighlight and hasSkipped.

// A texture past the driver's size is drawn in pieces. Each sampler holds the same piece, whose corner is texel 0.
uniform sampler2D picture;
uniform sampler2D second; // Its green is the alpha, where that is a texture of its own.
uniform sampler2D reference;
uniform sampler2D ramp;
// A texel for each block.
uniform sampler2D damage; // A BlockState.
uniform sampler2D highlighted;
uniform sampler2D skipped;

uniform vec2 originPixel;
uniform vec2 originTexel;
uniform mat3 toTexels; // From the one origin to the other.
uniform vec2 size;
uniform vec2 block;
uniform vec2 cell; // Texels for each of a map's.
uniform float zoom;
uniform float pixelRatio;
uniform vec2 markedTexel;
uniform vec4 outlined; // Left, top, right and bottom, in texels.

uniform bool showsGrid;
uniform vec3 background; // Negative for a checkerboard.
uniform vec3 light;
uniform float opacity;

uniform ivec4 storedSwizzle;
uniform ivec4 shownSwizzle;
uniform ivec4 against; // The reference's channel for each of the picture's that is in view, or -1.
uniform float gain;
uniform float exposure; // A factor.
uniform int channels;   // How many the picture stores.

out vec4 color;

const int kDifference = 1;
const int kSignedDifference = 2;
const int kSplitAlpha = 1;
const int kHalfSize = 2;
const int kSharp = 0;
const int kNearest = 1;
const int kLit = 2;
const int kReinhard = 1;
const int kFilmic = 2;
const int kStraightAlpha = 0;
const int kPremultipliedAlpha = 1;
const int kMostSamples = 4; // On each axis.

bool showsDifference() {
    return mode == kDifference || mode == kSignedDifference;
}

vec3 toLight(vec3 coded) {
    return mix(coded / 12.92, pow((max(coded, 0.0) + 0.055) / 1.055, vec3(2.4)), greaterThan(coded, vec3(0.04045)));
}

vec3 toSrgb(vec3 linear) {
    return mix(linear * 12.92, 1.055 * pow(max(linear, 0.0), vec3(1.0 / 2.4)) - 0.055, greaterThan(linear, vec3(0.0031308)));
}

// What a game's shader reads at the centre of a texel.
vec4 uploadedAt(ivec2 texel) {
    if (packing == kHalfSize) {
        ivec2 near = texel / 2;
        ivec2 far = clamp(near + (texel & 1) * 2 - 1, ivec2(0), textureSize(picture, 0) - 1);
        vec4 sum = 9.0 * texelFetch(picture, near, 0) + 3.0 * texelFetch(picture, ivec2(far.x, near.y), 0) +
                   3.0 * texelFetch(picture, ivec2(near.x, far.y), 0) + texelFetch(picture, far, 0);
        return floor(sum / 16.0 * 255.0 + 0.501) / 255.0;
    }
    vec4 value = texelFetch(picture, texel, 0);
    if (isSigned)
        return mix(value, value * 0.5 + 0.5, lessThan(ivec4(0, 1, 2, 3), ivec4(channels)));
    return packing == kSplitAlpha ? vec4(value.rgb, texelFetch(second, texel, 0).g) : value;
}

vec4 swizzled(vec4 value, ivec4 sources) {
    return value.r * vec4(equal(sources, ivec4(0))) + value.g * vec4(equal(sources, ivec4(1))) +
           value.b * vec4(equal(sources, ivec4(2))) + value.a * vec4(equal(sources, ivec4(3))) +
           vec4(equal(sources, ivec4(5)));
}

// Infinity and NaN would spread to every channel in a swizzle.
vec4 finite(vec4 value) {
    return isHdr ? mix(clamp(value, -1e30, 1e30), vec4(0.0), isnan(value)) : value;
}

// For HDR, `onLogScale` of quality/log_psnr.h, on the scale of 0 to 1.
vec4 comparable(vec4 value) {
    return isHdr ? sign(value) * log2(1.0 + 256.0 * min(abs(value), 65504.0)) / 24.0 : value;
}

vec3 exposed(vec3 value) {
    vec3 v = clamp(value * exposure, 0.0, 1e6);
    if (toneMap == kFilmic)
        v = v * (2.51 * v + 0.03) / (v * (2.43 * v + 0.59) + 0.14); // Narkowicz's fit to ACES.
    return toSrgb(min(toneMap == kReinhard ? v / (1.0 + v) : v, 1.0));
}

// ChannelLayout::restore.
vec4 restored(vec4 stored) {
    return withoutCoding(swizzled(stored, storedSwizzle));
}

// The difference that is furthest from zero, among the channels in view that the score counts.
float differenceAt(ivec2 texel) {
    vec4 ours = comparesRestored ? restored(uploadedAt(texel)) : comparable(finite(uploadedAt(texel)));
    vec4 theirs = swizzled(comparable(finite(texelFetch(reference, texel, 0))), against);
    vec4 apart = (ours - theirs) * vec4(greaterThanEqual(against, ivec4(0)));
    float highest = max(max(apart.r, apart.g), max(apart.b, apart.a));
    float lowest = min(min(apart.r, apart.g), min(apart.b, apart.a));
    float furthest = highest + 0.001 >= -lowest ? highest : lowest;
    return mode == kDifference ? abs(furthest) : furthest;
}

vec4 valueAt(ivec2 texel) {
    texel = wraps ? (texel + ivec2(size)) % ivec2(size) : texel;
    texel = clamp(texel, ivec2(0), ivec2(size) - 1);
    if (isMap)
        return texelFetch(picture, texel / ivec2(cell), 0);
    if (showsDifference())
        return vec4(differenceAt(texel));
    vec4 value = swizzled(restored(finite(uploadedAt(texel))), shownSwizzle);
    if (alphaMode != kStraightAlpha && alphaMode != kPremultipliedAlpha)
        value.a = 1.0;
    if (shading == kLit)
        return vec4(toSrgb(vec3(0.02 + 0.9 * max(dot(normalize(value.rgb * 2.0 - 1.0), light), 0.0))), 1.0);
    return isHdr ? vec4(exposed(value.rgb), clamp(value.a, 0.0, 1.0)) : value;
}

// The mean over the texels that the pixel covers, each by its share of the pixel. Colour is weighted by alpha, so that
// hidden colours do not bleed into it. Premultiplied colour has that weight already.
vec4 averageAround(vec2 place, ivec2 origin) {
    bool weighsByAlpha = !showsDifference() && alphaMode != kPremultipliedAlpha;
    vec2 from = place - 0.5 / zoom;
    vec2 to = place + 0.5 / zoom;
    ivec2 first = ivec2(floor(from + 0.001));
    ivec2 last = ivec2(floor(to - 0.001));
    ivec2 stride = (last - first) / kMostSamples + 1;
    vec4 sum = vec4(0.0);
    float total = 0.0;
    for (int y = first.y; y <= last.y; y += stride.y) {
        for (int x = first.x; x <= last.x; x += stride.x) {
            vec2 share = min(vec2(ivec2(x, y) + stride), to) - max(vec2(x, y), from);
            vec4 value = valueAt(origin + ivec2(x, y));
            sum += share.x * share.y * (weighsByAlpha ? vec4(value.rgb * value.a, value.a) : value);
            total += share.x * share.y;
        }
    }
    return weighsByAlpha ? vec4(sum.rgb / max(sum.a, 1e-9), sum.a / total) : sum / total;
}

vec4 bilinearAt(vec2 place, ivec2 origin) {
    vec2 corner = floor(place - 0.5);
    vec2 along = place - 0.5 - corner;
    vec4 sum = vec4(0.0);
    for (int i = 0; i < 4; ++i) {
        ivec2 offset = ivec2(i & 1, i >> 1);
        vec2 share = mix(1.0 - along, along, vec2(offset));
        vec4 value = valueAt(origin + ivec2(corner) + offset);
        sum += share.x * share.y * (filtersInLight ? vec4(toLight(value.rgb), value.a) : value);
    }
    return filtersInLight ? vec4(toSrgb(sum.rgb), sum.a) : sum;
}

// Porter and Duff's "over". The sum is taken where the colour was multiplied: in light for linear and HDR values, and
// otherwise in the stored values. HDR has been encoded for the screen by now.
vec3 premultipliedOver(vec4 value, vec3 behind) {
    float through = 1.0 - clamp(value.a, 0.0, 1.0);
    if (!isLinear && !isHdr)
        return min(value.rgb + behind * through, 1.0);
    return toSrgb(min((isHdr ? toLight(value.rgb) : value.rgb) + toLight(behind) * through, 1.0));
}

vec3 colorOf(vec4 value) {
    if (isMap)
        return value.rgb;
    if (showsDifference()) {
        float steps = value.r * gain * 255.0;
        return texelFetch(ramp, ivec2(clamp(mode == kDifference ? steps + 0.5 : steps / 2.0 + 128.5, 0.0, 255.0), 0), 0).rgb;
    }
    ivec2 square = ivec2(floor(gl_FragCoord.xy / (8.0 * pixelRatio)));
    vec3 behind = background.r >= 0.0 ? background : vec3(((square.x + square.y) & 1) == 0 ? 0.4 : 0.6);
    if (alphaMode == kPremultipliedAlpha)
        return premultipliedOver(value, behind);
    return mix(behind, isLinear ? toSrgb(value.rgb) : value.rgb, clamp(value.a, 0.0, 1.0));
}

int markAt(sampler2D marks, ivec2 texel) {
    return int(texelFetch(marks, texel / ivec2(block), 0).r * 255.0 + 0.5);
}

vec3 withMarks(vec3 shown, ivec2 texel, vec2 inTexel) {
    vec2 pixel = floor(gl_FragCoord.xy / pixelRatio);
    vec2 inBlock = (vec2(texel % ivec2(block)) + inTexel) * zoom / pixelRatio;
    if (hasHighlight)
        shown = markAt(highlighted, texel) == 1 ? mix(shown, vec3(1.0, 0.9, 0.2), 0.35) : shown * 0.2;
    if (hasSkipped && markAt(skipped, texel) == 1 && mod(pixel.x + pixel.y, 6.0) < 2.0)
        shown = mix(shown, vec3(0.1, 0.45, 0.9), 0.75);
    if (showsGrid && min(inBlock.x, inBlock.y) < 1.0)
        shown = mix(shown, vec3(dot(shown, vec3(0.3, 0.6, 0.1)) > 0.5 ? 0.0 : 1.0), 0.45);
    int state = hasDamage ? markAt(damage, texel) : 0;
    if (state == 2)
        return mod(pixel.x - pixel.y, 10.0) < 3.0 ? vec3(0.85, 0.26, 0.26) : vec3(0.16, 0.11, 0.12);
    vec2 inCell = mod(pixel, 10.0);
    float fromCorner = max(inCell.x, inCell.y);
    return state == 0 || fromCorner > 2.0 ? shown : fromCorner < 2.0 ? vec3(1.0, 0.82, 0.2) : vec3(0.0);
}

// A frame just outside the blocks, or just inside where they reach the picture's edge.
vec3 withOutline(vec3 shown, vec2 place) {
    float pixel = pixelRatio / zoom;
    vec2 beyond = max(max(outlined.xy, 4.0 * pixel) - place, place - min(outlined.zw, size - 4.0 * pixel));
    float away = max(beyond.x, beyond.y) / pixel;
    return away < 0.0 || away > 4.0 ? shown : away < 1.0 || away > 3.0 ? vec3(0.0) : vec3(0.2, 0.8, 1.0);
}

void main() {
    vec3 projected = toTexels * vec3(gl_FragCoord.xy - originPixel, 1.0);
    vec2 place = projected.xy / projected.z;
    ivec2 origin = ivec2(originTexel);
    ivec2 texel = origin + ivec2(floor(clamp(place, -1e6, 1e6)));
    if (projected.z <= 0.0 || any(lessThan(texel, ivec2(0))) || any(greaterThanEqual(texel, ivec2(size))))
        discard;

    vec4 value;
    if (sampling == kNearest)
        value = valueAt(texel);
    else
        value = sampling == kSharp ? averageAround(place, origin) : bilinearAt(place, origin);
    vec3 shown = withMarks(colorOf(value), texel, fract(place));
    if (outlined.z > outlined.x)
        shown = withOutline(shown, originTexel + place);
    // A white line inside a black one shows on any colour.
    if (texel == ivec2(markedTexel)) {
        vec2 inside = min(fract(place), 1.0 - fract(place)) * zoom / pixelRatio;
        float fromEdge = min(inside.x, inside.y);
        shown = fromEdge < 1.0 ? vec3(0.0) : fromEdge < 2.0 ? vec3(1.0) : shown;
    }
    color = vec4(shown, opacity);
}
