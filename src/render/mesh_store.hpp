#pragma once

#include <unordered_map>

#include "gpu/frame.hpp"
#include "gpu/pipeline.hpp"

namespace hw {

/// Where a mesh lies in the GPU's memory.
struct StoredMesh {
    vk::Buffer buffer;
    std::int32_t firstVertex = 0;
    std::uint32_t firstIndex = 0;
    std::uint32_t indexCount = 0;
};

/// Keeps meshes in a few large buffers, for as long as their owners live and the budget allows.
class MeshStore {
public:
    MeshStore(const gpu::Device& device, std::size_t budgetBytes);

    /// Drops what is no longer wanted. Call it before a frame's first get().
    void beginUploads(gpu::Frame& frame);
    /// The mesh in `owner`'s `vertices` and `indices`, uploaded if it is new.
    template <class Owner>
    StoredMesh get(gpu::Frame& frame, const std::shared_ptr<Owner>& owner) {
        return get(frame, owner, std::as_bytes(std::span(owner->vertices)), sizeof(owner->vertices[0]), owner->indices);
    }
    /// Makes the uploads visible to drawing.
    void endUploads(gpu::Frame& frame);

private:
    struct Block;
    struct Range;
    struct Entry {
        std::weak_ptr<const void> owner;
        std::shared_ptr<Range> range;
        StoredMesh mesh;
        std::uint64_t usedInFrame = 0;
    };
    using Entries = std::unordered_map<const void*, Entry>;

    StoredMesh get(gpu::Frame& frame, const std::shared_ptr<const void>& owner, std::span<const std::byte> vertices,
                   std::size_t stride, std::span<const std::uint32_t> indices);
    std::shared_ptr<Range> allocate(std::size_t bytes);
    Entries::iterator drop(gpu::Frame& frame, Entries::iterator entry);

    const gpu::Device& device_;
    std::size_t budgetBytes_;
    std::size_t bytes_ = 0;
    std::uint64_t frame_ = 0;
    bool uploaded_ = false;
    std::vector<std::weak_ptr<Block>> blocks_;
    Entries entries_;
};

/// Where a mesh is drawn. It is the second vertex stream of every draw of a DrawList.
struct Placement {
    glm::vec3 origin;         ///< from the eye
    glm::vec3 turn{1, 0, 1};  ///< the cosine and sine of the heading, and one, all times the scale

    /// With the origin alone, or with both.
    static gpu::VertexStream stream(bool turning);
};

/// Meshes to draw with one pipeline, in one indirect draw for each buffer.
class DrawList {
public:
    void add(const StoredMesh& mesh, const Placement& placement = {}) { add(mesh, 0, mesh.indexCount, placement); }
    void add(const StoredMesh& mesh, std::uint32_t firstIndex, std::uint32_t endIndex, const Placement& placement = {});

    bool empty() const { return placements_.empty(); }
    std::size_t triangles() const { return triangles_; }
    void record(gpu::Frame& frame) const;

private:
    std::vector<std::pair<vk::Buffer, std::vector<vk::DrawIndexedIndirectCommand>>> batches_;
    std::vector<Placement> placements_;
    std::size_t triangles_ = 0;
};

}  // namespace hw
