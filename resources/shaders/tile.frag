#version 330 core

// Stored values go to the screen as they are: nothing here converts between sRGB and linear light.

uniform sampler2D picture;
uniform sampler2D second; // Its green is the alpha, where that ships apart.
uniform sampler2D reference;
uniform sampler2D scale;
uniform sampler2D damage; // A BlockState for each block.
uniform bool hasDamage;
uniform vec4 outlined; // Left, top, right and bottom, in texels.
uniform vec2 originTexel; // The corner of this texel lies at originPixel.
uniform vec2 originPixel;
uniform float zoom;
uniform float pixelRatio;
uniform vec2 markedTexel;
uniform int mode;        // ViewMode
uniform int channelView; // ChannelView
uniform int packing;     // Packing
uniform int reading;     // Reading
uniform float gain;
uniform ivec4 against; // The reference's channel for each of the picture's, or -1.

out vec4 color;

const int kDifference = 1;
const int kSplitAlpha = 1;
const int kHalfSize = 2;
const int kAsStored = 0;
const int kNormalMap = 2;
const int kColor = 4;
const int kColorOverChecker = 5;
const int kMostSamples = 4; // On each axis.
const float kSharpZoom = 4.0;

// What a game's shader reads at the centre of a texel.
vec4 shippedAt(ivec2 texel) {
    if (packing == kHalfSize) {
        ivec2 near = texel / 2;
        ivec2 far = clamp(near + (texel & 1) * 2 - 1, ivec2(0), textureSize(picture, 0) - 1);
        vec4 sum = 9.0 * texelFetch(picture, near, 0) + 3.0 * texelFetch(picture, ivec2(far.x, near.y), 0) +
                   3.0 * texelFetch(picture, ivec2(near.x, far.y), 0) + texelFetch(picture, far, 0);
        return floor(sum / 16.0 * 255.0 + 0.501) / 255.0;
    }
    vec4 value = texelFetch(picture, texel, 0);
    return packing == kSplitAlpha ? vec4(value.rgb, texelFetch(second, texel, 0).g) : value;
}

// The value of one of the texture's channels, wherever the picture carries it.
float carried(vec4 value, int channel) {
    if (against[channel] == channel)
        return value[channel];
    for (int c = 0; c < 4; ++c) {
        if (against[c] == channel)
            return value[c];
    }
    return against[channel] < 0 ? value[channel] : 0.0;
}

vec3 normalOf(vec4 value) {
    bool yIsGreen = any(equal(against, ivec4(1)));
    vec2 xy = vec2(carried(value, 0), carried(value, yIsGreen ? 1 : 3));
    vec2 tilt = xy * 2.0 - 1.0;
    return vec3(xy, sqrt(max(1.0 - dot(tilt, tilt), 0.0)) * 0.5 + 0.5);
}

// The largest difference among the channels in view that the score counts.
float differenceAt(ivec2 texel) {
    vec4 ours = shippedAt(texel);
    vec4 theirs = texelFetch(reference, texel, 0);
    float largest = 0.0;
    for (int c = 0; c < 4; ++c) {
        bool isColor = c != 3 || reading == kNormalMap;
        bool inView = channelView == kColorOverChecker || (channelView == kColor ? isColor : channelView == against[c]);
        if (against[c] >= 0 && inView)
            largest = max(largest, abs(ours[c] - theirs[against[c]]));
    }
    return largest;
}

// Premultiplied, so that hidden colours do not bleed into an average.
vec4 valueAt(ivec2 texel) {
    if (mode == kDifference)
        return vec4(differenceAt(texel));
    vec4 value = shippedAt(texel);
    if (channelView < kColor)
        return vec4(vec3(carried(value, channelView)), 1.0);
    if (reading == kNormalMap)
        return vec4(normalOf(value), 1.0);
    float alpha = channelView == kColorOverChecker && reading == kAsStored ? value.a : 1.0;
    return vec4(value.rgb * alpha, alpha);
}

// The mean over the texels that the pixel covers, each by its share of the pixel.
vec4 averageAround(vec2 place, ivec2 origin, ivec2 size) {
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
            sum += share.x * share.y * valueAt(clamp(origin + ivec2(x, y), ivec2(0), size - 1));
            total += share.x * share.y;
        }
    }
    return sum / total;
}

vec3 withDamage(vec3 shown, ivec2 texel) {
    int state = int(texelFetch(damage, texel / 4, 0).r * 255.0 + 0.5);
    vec2 pixel = floor(gl_FragCoord.xy / pixelRatio);
    if (state == 2)
        return mod(pixel.x - pixel.y, 10.0) < 3.0 ? vec3(0.85, 0.26, 0.26) : vec3(0.16, 0.11, 0.12);
    vec2 inCell = mod(pixel, 10.0);
    float fromCorner = max(inCell.x, inCell.y);
    return state == 0 || fromCorner > 2.0 ? shown : fromCorner < 2.0 ? vec3(1.0, 0.82, 0.2) : vec3(0.0);
}

// A frame just outside the blocks, or just inside where they reach the picture's edge.
vec3 withOutline(vec3 shown, vec2 place, vec2 size) {
    float pixel = pixelRatio / zoom;
    vec2 beyond = max(max(outlined.xy, 4.0 * pixel) - place, place - min(outlined.zw, size - 4.0 * pixel));
    float away = max(beyond.x, beyond.y) / pixel;
    return away < 0.0 || away > 4.0 ? shown : away < 1.0 || away > 3.0 ? vec3(0.0) : vec3(0.2, 0.8, 1.0);
}

void main() {
    vec2 place = (gl_FragCoord.xy - originPixel) * vec2(1.0, -1.0) / zoom;
    ivec2 origin = ivec2(originTexel);
    ivec2 texel = origin + ivec2(floor(place));
    ivec2 size = textureSize(reference, 0);
    if (any(lessThan(texel, ivec2(0))) || any(greaterThanEqual(texel, size)))
        discard;

    vec4 value = zoom >= kSharpZoom ? valueAt(texel) : averageAround(place, origin, size);
    vec3 shown;
    if (mode == kDifference) {
        shown = texelFetch(scale, ivec2(min(value.r * gain * 255.0 + 0.5, 255.0), 0), 0).rgb;
    } else {
        ivec2 square = ivec2(floor(gl_FragCoord.xy / (8.0 * pixelRatio)));
        shown = value.rgb + (1.0 - value.a) * (((square.x + square.y) & 1) == 0 ? 0.4 : 0.6);
    }

    if (hasDamage)
        shown = withDamage(shown, texel);
    if (outlined.z > outlined.x)
        shown = withOutline(shown, originTexel + place, vec2(size));
    // A white line inside a black one shows on any colour.
    if (texel == ivec2(markedTexel)) {
        vec2 inside = min(fract(place), 1.0 - fract(place)) * zoom / pixelRatio;
        float fromEdge = min(inside.x, inside.y);
        shown = fromEdge < 1.0 ? vec3(0.0) : fromEdge < 2.0 ? vec3(1.0) : shown;
    }
    color = vec4(shown, 1.0);
}
