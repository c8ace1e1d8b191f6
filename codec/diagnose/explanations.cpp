#include "diagnose/explanations.h"

#include <algorithm>
#include <array>

namespace texscope {
namespace {

struct Entry {
    std::string_view codes; ///< Separated by spaces.
    Explanation explanation;
};

constexpr std::string_view kGetAgain = "Get a fresh copy, or encode the texture again.";
constexpr std::string_view kFixWriter =
    "Encode it again with a current tool. If you maintain the tool that wrote it, correct this field.";
constexpr std::string_view kGetAgainOrReseal =
    "Get a fresh copy or, if the file was edited on purpose, have its checksums recomputed.";

constexpr auto kEntries = std::to_array<Entry>({
    // On the way here
    {"empty", {"There is nothing to load.", "The download or the export failed; run it again."}},
    {"lfs-pointer",
     {"The repository was cloned without its large files.", "Run “git lfs install” and “git lfs pull”."}},
    {"html-page",
     {"A server's answer was saved in place of the texture.",
      "Check the address and your access, and download it again."}},
    {"plain-image",
     {"A texture loader will reject it, whatever its name.",
      "Encode it, or open it as the source image of a texture."}},
    {"archive", {"A texture loader will reject it, whatever its name.", "Unpack it first."}},
    {"unknown-format", {"Nothing in it can be read.", "Check that this is the right file."}},
    {"foreign-texture",
     {"It may well be intact, but nothing in it was checked.",
      "Convert it to DDS or KTX with a tool of its engine, and open that."}},
    {"encrypted",
     {"It may well be intact, but nothing in it was checked.", "Export it again without content protection."}},
    {"ccz", {"cocos2d unpacks it as it loads. Other loaders reject it.", "Nothing, if it is for cocos2d."}},
    {"gzip",
     {"A loader will reject it unless the server or the game unpacks it first.",
      "Serve it with “Content-Encoding: gzip”, or ship it unpacked."}},
    {"gzip-stream ccz-stream", {"The content is incomplete, or may be wrong.", kGetAgain}},
    {"text-mode",
     {"Every later byte has moved, so loaders reject the file.",
      "Copy such files in binary mode; in Git, mark them “binary” in .gitattributes."}},
    {"utf8-mangled",
     {"Loaders reject the file, and any byte that was replaced is gone for good.",
      "Fetch it again as bytes (an ArrayBuffer, or mode “rb”), not as text."}},
    {"truncated",
     {"Loaders reject the file. What lies before the cut can still be shown.",
      "Download or copy it again. If only a few bytes are missing, look for a step that converts line ends."}},
    {"trailing-bytes",
     {"Loaders ignore them, but they waste space.", "Look for a step that pads the file or appends to it."}},
    // Checksums
    {"header-crc",
     {"Sizes and offsets may be wrong, so later findings may only follow from this one.", kGetAgainOrReseal}},
    {"data-crc key-value-crc",
     {"Loaders that verify checksums reject the file. Others may show a wrong picture.", kGetAgainOrReseal}},
    {"slice-crc",
     {"The slice decodes, but not to what was encoded. Its checksum cannot say which blocks are wrong.", kGetAgain}},
    // Structure
    {"outside-file", {"That part cannot be read, so an offset or a length is wrong.", kGetAgain}},
    {"overlap", {"Two parts claim the same bytes, so an offset or a length is probably wrong.", kFixWriter}},
    {"header-size basis-header crn-header texture-type slice-count slice-descriptor slice-order level-offset size "
     "key-value dds-header ktx-header ktx-level btic-header pvr-header pvr-metadata astc-header pkm-header ccz-header",
     {"Loaders reject the file, or misread it.", kFixWriter}},
    {"unknown-flags first-frame mip-size", {"Most loaders go on, but may not do what the writer meant.", kFixWriter}},
    {"ktx2-header ktx2-index ktx2-level ktx2-descriptor ktx2-metadata ktx2-global-data",
     {"The file breaks the KTX 2 specification. Strict loaders reject it, and lenient ones may misread it.",
      kFixWriter}},
    {"ktx2-unusual",
     {"The file is allowed, but some loaders may ignore this or not support it.",
      "Nothing, if it is meant. Otherwise encode it again with a current tool."}},
    {"ktx2-convention",
     {"It does no harm: loaders read the file as usual. Only Khronos's validator warns of it.",
      "Nothing, unless the file must pass that validator without warnings."}},
    {"gltf",
     {"glTF viewers may reject the texture, or show it wrongly.",
      "Encode it again within the limits of KHR_texture_basisu."}},
    {"btic-marker", {"The markers from here on may be misread, and a decoder may reject the image.", kGetAgain}},
    {"gltf-json", {"Nothing of the model can be read.", "Export it again."}},
    {"gltf-encoding", {"Strict loaders reject the model.", "Save it as UTF-8 without a byte-order mark."}},
    {"gltf-other-images",
     {"Only KTX2 images are read, so those were neither opened nor checked.",
      "Nothing, if they are fallbacks or are meant to stay as they are."}},
    {"gltf-no-alpha",
     {"The slot reads 1 everywhere, so the texture has no effect there.",
      "Nothing, if it is meant. Otherwise put that data in the image's alpha."}},
    {"gltf-source",
     {"That image cannot be shown or checked.", "Keep the model's files together, named by relative paths."}},
    {"gltf-no-ktx2",
     {"There is nothing here to inspect.", "Compress its textures with a tool that writes KHR_texture_basisu."}},
    {"gltf-sampler",
     {"A viewer must unpack the image to make up for it, or draws it wrongly.",
      "Encode it with all mips at a power of two, or change the sampler."}},
    {"pvr-oddity", {"Loaders differ on it, so another may refuse the file or show it differently.", kFixWriter}},
    {"pvrtc-size", {"No GPU takes it.", "Resize the source to a power of two."}},
    {"inferred", {"The picture here rests on that inference. Other loaders will not make it.", kFixWriter}},
    // Payload
    {"huffman-table codebook crn-bitstream", {"Every slice depends on it, so nothing can be decoded.", kGetAgain}},
    {"invalid-code index-out-of-range impossible-prediction stream-ends-early stream-overruns",
     {"The rest of the slice is lost. The damage lies at or before this place, so earlier blocks may be wrong too.",
      kGetAgain}},
    {"stream-ends-late",
     {"Decoders ignore them, but no encoder leaves any: damage may have thrown the decoding off.",
      "Compare the picture with its source. If it is wrong, get a fresh copy."}},
    {"uastc-block",
     {"Basis Universal fails the whole slice. The other blocks stand alone, and can be shown.", kGetAgain}},
    {"astc-block",
     {"A GPU draws each such block in the error colour, magenta.",
      "Get a fresh copy, or encode the texture again with a current tool."}},
    {"astc-profile",
     {"A GPU that goes by the format code draws those blocks in the error colour, magenta.",
      "Store it under an HDR format code in KTX2, or load it with the HDR profile on a device that has one."}},
    {"dds-oddity ktx-oddity",
     {"Its writer's own loader opens it, but a stricter loader may refuse it or misread it.", kFixWriter}},
    {"supercompression", {"Loaders reject the level. What the stream gave before it broke can be shown.", kGetAgain}},
    // Intact, but not for every decoder
    {"basis-version old-selector-codebook",
     {"The file may well be intact, but no current decoder reads it.",
      "Encode it again from its source, or unpack it with a Basis Universal of 2019."}},
    {"external-codebooks wrong-codebooks",
     {"Nothing can be decoded without the right file.",
      "Name the .basis file that this one was encoded against: File ▸ Choose Codebooks, or --codebooks FILE."}},
    {"segmented",
     {"Only a loader that is given the levels separately can decode it.", "Open the file that it was made from."}},
    {"crn-dialect",
     {"The other decoder reports success and gives garbage.",
      "Ship it with the matching decoder. If the picture here is garbage, choose the other bitstream: File ▸ CRN "
      "Bitstream, or --crn-bitstream."}},
    {"codec", {"Its texels were not checked, and may be damaged.", "Use the tool that wrote it to see the picture."}},
    {"limit out-of-memory",
     {"The rest of the file was not decoded or checked.",
      "If the size is not meant, a field is damaged. Otherwise use a smaller texture."}},
    // Valid, but surprising
    {"not-multiple-of-4",
     {"Direct3D 11 and WebGL refuse block formats of such a size, so engines fall back to uncompressed texels.",
      "Resize or pad the source so that each level of 4 texels or more is a multiple of 4."}},
    {"not-power-of-two",
     {"PVRTC1 is impossible, and WebGL 1 can neither repeat nor mipmap it.",
      "Resize the source to a power of two, or plan a fallback."}},
    {"not-square",
     {"iOS takes PVRTC1 only as a square.", "Make it square, or plan a fallback for devices without ASTC."}},
    {"no-mips",
     {"It will shimmer when it is drawn small, and GPUs cannot make mips of compressed blocks.",
      "Encode it with mips, unless it is always drawn at full size."}},
    {"partial-mips",
     {"WebGL 1 and OpenGL ES 2 draw black with a mip filter, as does OpenGL unless the last level is set.",
      "Encode the whole chain, or tell the API how many levels there are."}},
    {"y-flipped",
     {"Most loaders ignore the mark, so it appears upside down unless the texture coordinates expect that.",
      "Nothing, if it is meant. Otherwise encode it without the flip."}},
    {"two-channel-normal",
     {"It looks wrong as a colour, and a format without a second channel loses Y.",
      "Rebuild Z in the shader, and deploy it as a normal map."}},
    {"srgb-data",
     {"A GPU will convert the values as if they were colours, which bends every normal.", "Encode it as linear."}},
    {"unity-userdata",
     {"The Unity engine is reported to refuse such a file.",
      "For Unity, encode it in its editor, or set userdata0 to 1 and have the checksums recomputed."}},
});

bool lists(std::string_view codes, std::string_view code) {
    for (size_t start = 0; start < codes.size();) {
        const size_t end = std::min(codes.find(' ', start), codes.size());
        if (codes.substr(start, end - start) == code)
            return true;
        start = end + 1;
    }
    return false;
}

} // namespace

Explanation explanationOf(std::string_view code) {
    const auto* found = std::ranges::find_if(kEntries, [&](const Entry& entry) { return lists(entry.codes, code); });
    return found != kEntries.end() ? found->explanation : Explanation{};
}

} // namespace texscope
