#include <assimp/DefaultIOSystem.h>
#include <assimp/MemoryIOWrapper.h>
#include <assimp/postprocess.h>
#include <assimp/scene.h>
#include <fmt/core.h>

#include <assimp/Importer.hpp>
#include <list>
#include <map>

#include "city/model.hpp"
#include "city/model_file.hpp"
#include "city/store.hpp"
#include "city/texture.hpp"
#include "core/error.hpp"
#include "core/text.hpp"

namespace hw {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t mostTriangles = 5'000'000;
constexpr std::size_t mostTexturePixels = std::size_t{1} << 28;

/// Serves the model from its prepared bytes, and what it refers to only from ordinary files.
class ModelFiles : public Assimp::DefaultIOSystem {
public:
    explicit ModelFiles(const ModelFile& model) : model_(model) {}

    bool Exists(const char* name) const override {
        std::error_code error;
        return name == model_.path || fs::is_regular_file(name, error);
    }
    Assimp::IOStream* Open(const char* name, const char* mode) override {
        if (!Exists(name)) return nullptr;
        const std::string* bytes = &model_.bytes;
        if (name != model_.path) {
            if (model_.isGltf) return DefaultIOSystem::Open(name, mode);
            bytes = &materials_.emplace_back(readObjText(name));
        }
        return new Assimp::MemoryIOStream(reinterpret_cast<const std::uint8_t*>(bytes->data()), bytes->size());
    }

private:
    const ModelFile& model_;
    std::list<std::string> materials_;
};

float toSrgb(float linear) {
    return linear <= 0.0031308F ? 12.92F * linear : 1.055F * std::pow(linear, 1 / 2.4F) - 0.055F;
}

/// Files have y up and face +z.
glm::vec3 toZUp(const aiVector3D& v) {
    return {-v.x, v.z, v.y};
}

class Converter {
public:
    Converter(const aiScene& scene, const ModelFile& file, Reporter& reporter)
        : scene_(scene), file_(file), reporter_(reporter) {}

    Model convert() {
        std::vector<std::pair<const aiNode*, aiMatrix4x4>> open{{scene_.mRootNode, {}}};
        while (!open.empty()) {
            const aiNode& node = *open.back().first;
            const aiMatrix4x4 modelFromNode = open.back().second * node.mTransformation;
            open.pop_back();
            for (const unsigned mesh : std::span(node.mMeshes, node.mNumMeshes))
                add(*scene_.mMeshes[mesh], modelFromNode);
            for (unsigned i = node.mNumChildren; i-- > 0;) open.emplace_back(node.mChildren[i], modelFromNode);
        }
        if (model_.indices.empty()) throw InputError(file_.path, "it has no faces. Export it again with its meshes.");
        return std::move(model_);
    }

private:
    void add(const aiMesh& mesh, const aiMatrix4x4& modelFromNode) {
        if ((mesh.mPrimitiveTypes & aiPrimitiveType_TRIANGLE) == 0) return;
        if (model_.indices.size() / 3 + mesh.mNumFaces > mostTriangles ||
            model_.vertices.size() + mesh.mNumVertices > 3 * mostTriangles) {
            throw InputError(file_.path, "it has over 5 million triangles. Simplify it in a modelling program.");
        }
        const aiMaterial& material = *scene_.mMaterials[mesh.mMaterialIndex];
        unsigned uvSet = 0;
        aiString textureName;
        material.GetTexture(aiTextureType_DIFFUSE, 0, &textureName, nullptr, &uvSet);
        const bool textured = textureName.length > 0 && mesh.HasTextureCoords(uvSet);
        const int texture = textured ? textureNamed(textureName.C_Str()) : -1;
        aiColor4D tint(1, 1, 1, 1);
        // An OBJ's texture or vertex colours stand in for its material's colour, which has a grey default.
        if (file_.isGltf || (texture < 0 && !mesh.HasVertexColors(0))) material.Get(AI_MATKEY_COLOR_DIFFUSE, tint);

        const auto firstVertex = static_cast<std::uint32_t>(model_.vertices.size());
        const aiMatrix3x3 normalFromNode = aiMatrix3x3(modelFromNode).Inverse().Transpose();
        for (unsigned i = 0; i < mesh.mNumVertices; ++i) {
            ModelVertex vertex;
            vertex.position = toZUp(modelFromNode * mesh.mVertices[i]);
            if (!std::isfinite(glm::length(vertex.position))) {
                throw InputError(file_.path, "a vertex is not a finite number. Export it again.");
            }
            const glm::vec3 normal = mesh.HasNormals() ? toZUp(normalFromNode * mesh.mNormals[i]) : glm::vec3(0);
            vertex.normal = std::isnormal(glm::length(normal)) ? glm::normalize(normal) : glm::vec3(0, 0, 1);
            if (textured) vertex.uv = {mesh.mTextureCoords[uvSet][i].x, 1 - mesh.mTextureCoords[uvSet][i].y};
            vertex.colour = colourOf(mesh.HasVertexColors(0) ? tint * mesh.mColors[0][i] : tint);
            model_.vertices.push_back(vertex);
            model_.bounds.add(glm::dvec3(vertex.position));
        }

        if (model_.parts.empty() || model_.parts.back().texture != texture) {
            model_.parts.push_back({static_cast<std::uint32_t>(model_.indices.size()), 0, texture});
        }
        const bool mirrored = modelFromNode.Determinant() < 0;
        for (const aiFace& face : std::span(mesh.mFaces, mesh.mNumFaces)) {
            if (face.mNumIndices != 3) continue;
            for (int k = 0; k < 3; ++k) model_.indices.push_back(firstVertex + face.mIndices[mirrored ? 2 - k : k]);
            model_.parts.back().indexCount += 3;
        }
    }

    /// glTF's colours are linear; OBJ's are used as they would be shown.
    Rgba colourOf(const aiColor4D& colour) const {
        glm::vec3 shown(colour.r, colour.g, colour.b);
        for (int i = 0; i < 3; ++i) {
            if (!(shown[i] > 0)) shown[i] = 0;
            if (file_.isGltf) shown[i] = toSrgb(shown[i]);
        }
        return fromChannels(shown * 255.0F);
    }

    int textureNamed(const std::string& name) {
        const auto [entry, added] = textures_.try_emplace(name, -1);
        if (!added) return entry->second;
        try {
            const aiTexture* embedded = scene_.GetEmbeddedTexture(name.c_str());
            Picture picture = embedded != nullptr && embedded->mHeight == 0
                                  ? decodeTexture({reinterpret_cast<const char*>(embedded->pcData), embedded->mWidth})
                                  : readTexture(file_.path.parent_path(), name);
            texturePixels_ += picture.pixels.size();
            if (texturePixels_ > mostTexturePixels) throw InputError("the model's textures take over 1 GB");
            entry->second = static_cast<int>(model_.textures.size());
            model_.textures.push_back(std::move(picture));
        } catch (const InputError& error) {
            reporter_.warn(fmt::format("{}: texture {} is left out, as {}.", printable(file_.path.string()),
                                       inQuotes(name), error.what()));
        }
        return entry->second;
    }

    const aiScene& scene_;
    const ModelFile& file_;
    Reporter& reporter_;
    Model model_;
    std::map<std::string, int> textures_;
    std::size_t texturePixels_ = 0;
};

}  // namespace

Model readModel(const fs::path& file, Reporter& reporter) {
    reporter.progress("Reading " + printable(file.filename().string()));
    const ModelFile prepared = prepareModelFile(file, reporter);
    Assimp::Importer importer;
    importer.SetIOHandler(new ModelFiles(prepared));
    const aiScene* scene = importer.ReadFile(
        file.string(), aiProcess_ValidateDataStructure | aiProcess_Triangulate | aiProcess_GenNormals);
    if (scene == nullptr || scene->mRootNode == nullptr) {
        throw InputError(file, fmt::format("it cannot be read as a model ({}). Export it again as glTF 2.0 or OBJ.",
                                           printable(std::string_view(importer.GetErrorString()).substr(0, 300))));
    }
    return Converter(*scene, prepared, reporter).convert();
}

}  // namespace hw
