#include "city/model_file.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cstring>
#include <fstream>
#include <nlohmann/json.hpp>

#include "core/error.hpp"
#include "core/files.hpp"
#include "core/text.hpp"

namespace hw {
namespace {

namespace fs = std::filesystem;
using nlohmann::json;

constexpr std::uintmax_t mostBytes = 512 << 20;
constexpr int deepestNesting = 200;
constexpr std::string_view exportAgain = "Export it again as glTF 2.0.";

/// Assimp follows nodes by recursion, so they must form shallow trees.
void checkNodes(const json& nodes, const fs::path& file) {
    std::vector<std::optional<std::size_t>> parents(nodes.size());
    for (std::size_t i = 0; i < nodes.size(); ++i) {
        if (!nodes[i].contains("children")) continue;
        for (const json& child : nodes[i]["children"]) {
            if (!child.is_number_unsigned() || child >= nodes.size() || parents[child]) {
                throw InputError(file, fmt::format("nodes[{}]", i),
                                 fmt::format("a child is missing or has two parents. {}", exportAgain));
            }
            parents[child] = i;
        }
    }
    for (std::optional<std::size_t> node : parents) {
        for (int depth = 0; node; node = parents[*node]) {
            if (++depth > deepestNesting)
                throw InputError(file, "its nodes nest over 200 deep, or loop. Flatten them.");
        }
    }
}

void checkGltf(std::string_view text, const fs::path& file) {
    const auto limitDepth = [&](int depth, json::parse_event_t /*event*/, json& /*value*/) {
        if (depth > deepestNesting) throw InputError(file, fmt::format("it nests over 200 deep. {}", exportAgain));
        return true;
    };
    json gltf;
    try {
        gltf = json::parse(text, limitDepth);
    } catch (const json::parse_error& error) {
        const std::string_view before = text.substr(0, error.byte);
        throw InputError(file, fmt::format("line {}", std::ranges::count(before, '\n') + 1),
                         fmt::format("its JSON is damaged or cut short. {}", exportAgain));
    } catch (const json::exception&) {
        throw InputError(file, fmt::format("it holds a number that is too large. {}", exportAgain));
    }
    // Assimp would take the packed numbers of these for plain ones.
    for (const char* packing : {"KHR_mesh_quantization", "EXT_meshopt_compression"}) {
        if (!gltf.contains("extensionsRequired")) break;
        const json& required = gltf["extensionsRequired"];
        if (std::find(required.begin(), required.end(), packing) == required.end()) continue;
        throw InputError(file, fmt::format("it needs {}, which is not read. Export it again uncompressed.", packing));
    }
    if (gltf.contains("nodes") && gltf["nodes"].is_array()) checkNodes(gltf["nodes"], file);
}

std::string readGlb(const fs::path& file) {
    constexpr std::size_t jsonLengthAt = 12, jsonAt = 20;
    if (fs::file_size(file) > mostBytes) throw InputError(file, "it is over 512 MB. Simplify it.");
    std::string bytes(fs::file_size(file), '\0');
    std::ifstream(file, std::ios::binary).read(bytes.data(), std::ssize(bytes));
    std::uint32_t length = 0, jsonLength = 0;
    if (bytes.size() >= jsonAt) {
        std::memcpy(&length, &bytes[jsonLengthAt - sizeof length], sizeof length);
        std::memcpy(&jsonLength, &bytes[jsonLengthAt], sizeof jsonLength);
    }
    if (!bytes.starts_with("glTF") || bytes.size() < std::max<std::size_t>(length, jsonAt + jsonLength)) {
        throw InputError(file, fmt::format("it is not a GLB file, or is cut short. {}", exportAgain));
    }
    checkGltf(std::string_view(bytes).substr(jsonAt, jsonLength), file);
    return bytes;
}

void warnOfMissingMaterials(const ModelFile& model, Reporter& reporter) {
    constexpr std::string_view keyword = "\nmtllib ";
    for (std::size_t at = 0; (at = model.bytes.find(keyword, at)) != std::string::npos;) {
        at += keyword.size();
        const std::string name(trimmed(std::string_view(model.bytes).substr(at, model.bytes.find('\n', at) - at)));
        std::error_code error;
        // Assimp also tries the model's own name.
        if (fs::exists(model.path.parent_path() / name, error)) continue;
        if (fs::exists(fs::path(model.path).replace_extension(".mtl"), error)) continue;
        reporter.warn(fmt::format("{}: its materials, {}, are not there, so it is grey. Put them beside the model.",
                                  printable(model.path.string()), inQuotes(name)));
    }
}

}  // namespace

std::string readObjText(const fs::path& file) {
    std::error_code error;
    const std::string text = fs::file_size(file, error) == 0 ? "" : readTextFile(file, mostBytes);
    // Assimp refuses a file under 16 bytes, and may skip a first line.
    std::string tidy = "# Wavefront text\n";
    for (std::string_view rest = text; !rest.empty();) {
        const std::size_t end = std::min(rest.find_first_of("\r\n"), rest.size());
        const std::string_view line = trimmed(rest.substr(0, std::min(end, rest.substr(0, end).find(" # "))));
        if (!line.empty() && line[0] != '#') tidy.append(line).push_back('\n');
        rest.remove_prefix(std::min(end + 1, rest.size()));
    }
    std::ranges::replace(tidy, '\t', ' ');
    return tidy;
}

ModelFile prepareModelFile(const fs::path& file, Reporter& reporter) {
    requireFile(file);
    const std::string extension = lowercase(file.extension().string());
    ModelFile model{file, {}, extension != ".obj"};
    if (extension == ".obj") {
        model.bytes = readObjText(file);
        warnOfMissingMaterials(model, reporter);
    } else if (extension == ".gltf") {
        model.bytes = readTextFile(file, mostBytes);
        checkGltf(model.bytes, file);
    } else if (extension == ".glb") {
        model.bytes = readGlb(file);
    } else {
        throw InputError(file, "it is not a .gltf, .glb or .obj file. Convert it to one of those.");
    }
    return model;
}

}  // namespace hw
