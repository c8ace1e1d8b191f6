#version 330 core

// Stored values go to the screen as they are: nothing here converts between sRGB and linear light.

uniform sampler2D picture;
uniform sampler2D reference;
uniform sampler2D scale;
uniform vec2 originTexel; // The corner of this texel lies at originPixel.
uniform vec2 originPixel;
uniform float zoom;
uniform float pixelRatio;
uniform vec2 markedTexel;
uniform int mode;        // ViewMode
uniform int channelView; // ChannelView
uniform float gain;
uniform ivec4 against; // The reference's channel for each of the picture's, or -1.

out vec4 color;

const int kDifference = 1;
const int kColor = 4;
const int kColorOverChecker = 5;
const int kMostSamples = 4; // On each axis.
const float kSharpZoom = 4.0;

// The largest difference among the channels in view that the score counts.
float differenceAt(ivec2 texel) {
    vec4 ours = texelFetch(picture, texel, 0);
    vec4 theirs = texelFetch(reference, texel, 0);
    float largest = 0.0;
    for (int c = 0; c < 4; ++c) {
        bool inView = channelView == kColorOverChecker || (channelView == kColor ? against[c] != 3 : channelView == against[c]);
        if (against[c] >= 0 && inView)
            largest = max(largest, abs(ours[c] - theirs[against[c]]));
    }
    return largest;
}

// Premultiplied, so that hidden colours do not bleed into an average.
vec4 valueAt(ivec2 texel) {
    if (mode == kDifference)
        return vec4(differenceAt(texel));
    vec4 value = texelFetch(picture, texel, 0);
    if (channelView == kColorOverChecker)
        return vec4(value.rgb * value.a, value.a);
    return vec4(channelView == kColor ? value.rgb : vec3(value[channelView]), 1.0);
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

void main() {
    vec2 place = (gl_FragCoord.xy - originPixel) * vec2(1.0, -1.0) / zoom;
    ivec2 origin = ivec2(originTexel);
    ivec2 texel = origin + ivec2(floor(place));
    ivec2 size = textureSize(picture, 0);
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

    // A white line inside a black one shows on any colour.
    if (texel == ivec2(markedTexel)) {
        vec2 inside = min(fract(place), 1.0 - fract(place)) * zoom / pixelRatio;
        float fromEdge = min(inside.x, inside.y);
        shown = fromEdge < 1.0 ? vec3(0.0) : fromEdge < 2.0 ? vec3(1.0) : shown;
    }
    color = vec4(shown, 1.0);
}
