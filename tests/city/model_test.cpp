#include "city/model.hpp"

#include <fmt/core.h>
#include <gmock/gmock.h>

#include <fstream>
#include <sstream>

#include "core/error.hpp"
#include "support/temp_folder.hpp"

namespace hw::test {
namespace {

using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;

template <class T>
std::string bytesOf(std::initializer_list<T> values) {
    return {reinterpret_cast<const char*>(values.begin()), values.size() * sizeof(T)};
}

class Models : public testing::Test {
protected:
    Models() {
        writePng(folder / "my skin.png", picture);
        std::ostringstream png;
        png << std::ifstream(folder / "my skin.png").rdbuf();
        buffer = bytesOf<float>({0, 0, 0, 1, 0, 0, 0, 2, 0, /* uv */ 0, 0.25, 1, 0, 0, 1}) + png.str();
        buffer.resize((buffer.size() + 3) / 4 * 4);
        folder.write("a.bin", buffer);
    }

    /// One triangle, doubled in size by its node and moved by that node's parent.
    std::string gltf(std::string_view image, std::string_view uri = R"("uri":"a.bin",)",
                     std::string_view children = "1") const {
        return fmt::format(
            R"({{"asset":{{"version":"2.0"}},"scene":0,"scenes":[{{"nodes":[0]}}],
            "nodes":[{{"translation":[0,0,5],"children":[{}]}},{{"mesh":0,"scale":[2,2,2]}}],
            "meshes":[{{"primitives":[{{"attributes":{{"POSITION":0,"TEXCOORD_0":1}},"material":0}}]}}],
            "materials":[{{"pbrMetallicRoughness":{{"baseColorFactor":[1,0.5,0,1],"baseColorTexture":{{"index":0}}}}}}],
            "textures":[{{"source":0}}],"images":[{{{}}}],
            "accessors":[{{"bufferView":0,"componentType":5126,"count":3,"type":"VEC3"}},
                         {{"bufferView":0,"byteOffset":36,"componentType":5126,"count":3,"type":"VEC2"}}],
            "bufferViews":[{{"buffer":0,"byteLength":60}},{{"buffer":0,"byteOffset":60,"byteLength":{}}}],
            "buffers":[{{{}"byteLength":{}}}]}})",
            children, image, buffer.size() - 60, uri, buffer.size());
    }

    std::string glb() const {
        std::string json = gltf(R"("bufferView":1,"mimeType":"image/png")", "");
        json.resize((json.size() + 3) / 4 * 4, ' ');
        const std::uint32_t jsonSize = json.size(), size = buffer.size();
        return "glTF" + bytesOf<std::uint32_t>({2, 28 + jsonSize + size, jsonSize}) + "JSON" + json + bytesOf({size}) +
               std::string("BIN") + '\0' + buffer;
    }

    Model read(std::string_view name, std::string_view bytes) { return readModel(folder.write(name, bytes), reporter); }
    std::string refusal(std::string_view name, std::string_view bytes) {
        try {
            read(name, bytes);
        } catch (const InputError& error) {
            return error.what();
        }
        return "it was read";
    }

    const Picture picture{1, 2, {{255, 0, 0, 255}, {0, 0, 255, 255}}};
    TempFolder folder;
    Reporter reporter;
    std::string buffer;
};

TEST_F(Models, GltfAndGlbComeUprightWithColoursAndTextures) {
    for (const Model& model : {read("a.gltf", gltf(R"("uri":"my%20skin.png")")), read("a.GLB", glb())}) {
        EXPECT_EQ(model.bounds.min, glm::dvec3(-2, 5, 0));
        EXPECT_EQ(model.bounds.max, glm::dvec3(0, 5, 4));
        ASSERT_EQ(model.indices.size(), 3);
        EXPECT_EQ(model.vertices[0].normal, glm::vec3(0, 1, 0));
        EXPECT_EQ(model.vertices[0].uv, glm::vec2(0, 0.25));
        EXPECT_EQ(model.vertices[0].colour, (Rgba{255, 188, 0, 255}));
        EXPECT_EQ(model.textures.at(model.parts.at(0).texture).pixels, picture.pixels);
    }
    EXPECT_TRUE(reporter.warnings().empty());
}

TEST_F(Models, AnObjSavedOnWindowsKeepsItsMaterials) {
    folder.write("m.mtl", "\xEF\xBB\xBFnewmtl red\r\n\tKd 1 0.2 0\r\nnewmtl skin\r\nmap_Kd C:\\art\\my skin.png \r\n");
    const Model model = read("a.obj",
                             "\xEF\xBB\xBFmtllib m.mtl\r\nv 0 0 0\r\nv 1 0 0\r\nv 1 3 0\r\nv 0 3 0\r\nvt 0 0.25\r\n"
                             "usemtl red\r\nf 1 2 3 4\r\nusemtl skin\r\nf 1/1 2/1 3/1");
    ASSERT_EQ(model.parts.size(), 2);
    EXPECT_EQ(model.parts[0].indexCount, 6);
    EXPECT_EQ(model.vertices.front().colour, (Rgba{255, 51, 0, 255}));
    EXPECT_EQ(model.vertices.back().colour, (Rgba{255, 255, 255, 255}));
    EXPECT_EQ(model.vertices.back().uv, glm::vec2(0, 0.75));
    EXPECT_EQ(model.textures.at(model.parts[1].texture).pixels, picture.pixels);
    EXPECT_EQ(model.bounds.max.z, 3);
}

TEST_F(Models, AnObjMayColourItsVertices) {
    EXPECT_EQ(read("a.obj", "v 0 0 0 0 1 0.2\nv 1 0 0 0 1 0\nv 1 3 0 0 1 0\nf 1 2 3").vertices[0].colour,
              (Rgba{0, 255, 51, 255}));
}

TEST_F(Models, MissingTexturesAndMaterialsAreWarnings) {
    EXPECT_EQ(read("a.gltf", gltf(R"("uri":"lost.png")")).parts.at(0).texture, -1);
    EXPECT_EQ(read("b.gltf", gltf(R"("uri":"http://127.0.0.1:9/my skin.png")")).parts.at(0).texture, -1);
    EXPECT_EQ(read("c.obj", "mtllib lost.mtl\nv 0 0 0\nv 1 0 0\nv 1 3 0\nusemtl a\nf 1 2 3").indices.size(), 3);
    EXPECT_THAT(reporter.warnings(), ElementsAre(HasSubstr("lost.png"), HasSubstr("address"), HasSubstr("lost.mtl")));
}

TEST_F(Models, BadFilesAreRefusedByName) {
    const std::string_view image = R"("uri":"a.png")";
    EXPECT_THAT(refusal("cut.glb", glb().substr(0, glb().size() - 30)),
                AllOf(HasSubstr("cut.glb"), HasSubstr("short")));
    EXPECT_THAT(refusal("cut.gltf", gltf(image).substr(0, 100)), HasSubstr("line 2"));
    EXPECT_THAT(refusal("a.gltf", gltf(image, R"("uri":"lost.bin",)")), HasSubstr("lost.bin"));
    EXPECT_THAT(refusal("a.gltf", gltf(image, R"("uri":"a.bin",)", "0,1")), HasSubstr("loop"));
    EXPECT_THAT(refusal("a.gltf", std::string(100000, '[')), HasSubstr("nests"));
    EXPECT_THAT(refusal("a.gltf", R"({"extensionsRequired":["KHR_mesh_quantization"],)" + gltf(image).substr(1)),
                HasSubstr("uncompressed"));
    EXPECT_THAT(refusal("index.obj", "v 0 0 0\nf 1 2 3\n"), HasSubstr("index.obj"));
    EXPECT_THAT(refusal("words.obj", "hello there\n"), HasSubstr("words.obj"));
    EXPECT_THAT(refusal("empty.obj", ""), HasSubstr("empty"));
    EXPECT_THAT(refusal("a.fbx", "x"), HasSubstr(".glb"));
}

TEST(Figures, HaveTheirRealSizesAndFaceOutward) {
    EXPECT_NEAR(makeFigure(Figure::Person).bounds.max.z, 1.75, 1e-4);
    EXPECT_LT(glm::distance(makeFigure(Figure::Car).bounds.size(), {1.8, 4.5, 1.45}), 1e-4);
    EXPECT_LT(glm::distance(makeFigure(Figure::Bus).bounds.size(), {2.55, 12, 3.1}), 1e-4);
    for (const Figure figure : {Figure::Person, Figure::Car, Figure::Bus}) {
        const Model model = makeFigure(figure);
        EXPECT_NEAR(model.bounds.min.z, 0, 1e-4);
        EXPECT_EQ(model.parts.at(0).indexCount, model.indices.size());
        const auto top = std::ranges::max_element(model.vertices, {}, [](const ModelVertex& vertex) {
            return vertex.position.z + 1e-3 * std::abs(vertex.normal.z);
        });
        EXPECT_NEAR(top->normal.z, 1, 1e-4);
    }
}

}  // namespace
}  // namespace hw::test
