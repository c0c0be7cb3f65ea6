#include "flood/flow_quadtree.hpp"

#include <Eigen/SparseCore>
#include <algorithm>

namespace hw {
namespace {

const glm::vec2 noData(std::numeric_limits<float>::quiet_NaN());
const std::array<glm::ivec2, 8> neighbours = {{{1, 0}, {-1, 0}, {0, 1}, {0, -1}, {1, 1}, {-1, 1}, {1, -1}, {-1, -1}}};

/// A weighted mean that passes over values with no data.
struct Mean {
    glm::vec2 sum;
    float weight = 0;

    void add(glm::vec2 value, float share = 1) {
        if (std::isnan(value.x)) return;
        sum += value * share;
        weight += share;
    }
    glm::vec2 value() const { return weight > 0 ? sum / weight : noData; }
};

glm::dvec2 centreOf(const FlowQuadtree::Address& address) {
    return (glm::dvec2(address.index) + 0.5) / static_cast<double>(1 << address.level);
}

}  // namespace

struct FlowQuadtree::Weights {
    std::vector<std::uint32_t> nodes;                    ///< the model's node for each column
    Eigen::SparseMatrix<float, Eigen::RowMajor> matrix;  ///< a row for each cell
};

FlowQuadtree::FlowQuadtree(const IndexedMesh& mesh, glm::dvec2 corner, double side, int depth)
    : corner_(corner), side_(side), depth_(depth), cells_(1) {
    for (std::uint32_t cell = 0; cell < cells_.size(); ++cell) {
        const Address address = cells_[cell].address;
        const double size = side / (1 << address.level);
        const glm::dvec2 centre = corner + centreOf(address) * side;
        if (address.level < depth && size > mesh.finestSizeIn(Box2{centre, centre}.grown(size / 2))) split(cell);
    }
    balance();

    auto weights = std::make_shared<Weights>();
    std::vector<Eigen::Triplet<float>> entries;
    for (std::uint32_t cell = 0; cell < cells_.size(); ++cell) {
        if (cells_[cell].firstChild != 0) continue;
        const auto at = mesh.locate(corner + centreOf(cells_[cell].address) * side);
        for (int vertex = 0; at && vertex < 3; ++vertex) {
            entries.emplace_back(cell, weights->nodes.size(), static_cast<float>(at->weights[vertex]));
            weights->nodes.push_back(at->nodes[vertex]);
        }
    }
    weights->matrix.resize(std::ssize(cells_), std::ssize(weights->nodes));
    weights->matrix.setFromTriplets(entries.begin(), entries.end());
    weights_ = std::move(weights);
}

void FlowQuadtree::split(std::uint32_t cell) {
    const Address parent = cells_[cell].address;
    cells_[cell].firstChild = static_cast<std::uint32_t>(cells_.size());
    for (int child = 0; child < 4; ++child) {
        cells_.push_back({{parent.level + 1, parent.index * 2 + glm::ivec2(child % 2, child / 2)}});
    }
}

void FlowQuadtree::balance() {
    // The neighbours of a split cell must exist at its own level. Making them splits only coarser cells, met later.
    for (int level = depth_ - 1; level > 0; --level) {
        for (std::uint32_t cell = 0; cell < cells_.size(); ++cell) {
            if (cells_[cell].address.level != level || cells_[cell].firstChild == 0) continue;
            for (const glm::ivec2& offset : neighbours) {
                const Address beside{level, cells_[cell].address.index + offset};
                for (auto found = find(beside); cells_[found].address.level < level; found = find(beside)) split(found);
            }
        }
    }
}

std::uint32_t FlowQuadtree::find(const Address& address) const {
    const glm::ivec2 index = glm::clamp(address.index, 0, (1 << address.level) - 1);
    std::uint32_t cell = 0;
    for (int bit = address.level - 1; bit >= 0 && cells_[cell].firstChild != 0; --bit) {
        cell = cells_[cell].firstChild + (index.y >> bit & 1) * 2 + (index.x >> bit & 1);
    }
    return cell;
}

FlowQuadtree::Values FlowQuadtree::velocities(const FloodStep& step) const {
    using Columns = Eigen::Matrix<float, Eigen::Dynamic, 3, Eigen::RowMajor>;
    Columns masked = Columns::Zero(std::ssize(weights_->nodes), 3);
    for (Eigen::Index column = 0; column < masked.rows() && !step.velocity.empty(); ++column) {
        const std::uint32_t node = weights_->nodes[column];
        if (step.wet(node)) masked.row(column) << step.velocity[node].x, step.velocity[node].y, 1;
    }
    const Columns sums = weights_->matrix * masked;

    Values own(cells_.size());
    for (auto cell = std::ssize(cells_) - 1; cell >= 0; --cell) {
        Mean mean{{sums(cell, 0), sums(cell, 1)}, sums(cell, 2)};
        for (int child = 0; cells_[cell].firstChild != 0 && child < 4; ++child)
            mean.add(own[cells_[cell].firstChild + child]);
        own[cell] = mean.value();
    }

    Values filled = own;
    for (std::size_t cell = 0; cell < cells_.size() && !std::isnan(own[0].x); ++cell) {
        if (!std::isnan(own[cell].x)) continue;
        const Address address = cells_[cell].address;
        Mean mean;
        for (const glm::ivec2& offset : neighbours) mean.add(own[find({address.level, address.index + offset})]);
        filled[cell] = mean.value();
    }
    return filled;
}

glm::vec2 FlowQuadtree::reconstruct(const Values& values, glm::dvec2 point, int level) const {
    const glm::dvec2 fraction = glm::clamp((point - corner_) / side_, 0.0, 1.0);
    level = std::clamp(level, 0, depth_);
    const std::uint32_t cell = find({level, glm::ivec2(fraction * static_cast<double>(1 << level))});
    return interpolate(values, fraction, cells_[cell].address.level);
}

glm::vec2 FlowQuadtree::interpolate(const Values& values, glm::dvec2 fraction, int level) const {
    const glm::dvec2 position = fraction * static_cast<double>(1 << level) - 0.5;
    const glm::dvec2 low = glm::floor(position);
    const glm::vec2 share(position - low);
    Mean mean;
    for (int corner = 0; corner < 4; ++corner) {
        const glm::ivec2 offset(corner % 2, corner / 2);
        const Address address{level, glm::ivec2(low) + offset};
        const std::uint32_t cell = find(address);
        const int found = cells_[cell].address.level;
        mean.add(found == level ? values[cell] : interpolate(values, centreOf(address), found),
                 (offset.x == 1 ? share.x : 1 - share.x) * (offset.y == 1 ? share.y : 1 - share.y));
    }
    return mean.value();
}

std::vector<FlowQuadtree::Address> FlowQuadtree::leaves() const {
    std::vector<Address> found;
    for (const Cell& cell : cells_) {
        if (cell.firstChild == 0) found.push_back(cell.address);
    }
    return found;
}

std::size_t FlowQuadtree::bytes() const {
    return cells_.capacity() * (sizeof(Cell) + sizeof(int)) + weights_->nodes.size() * 3 * sizeof(int);
}

}  // namespace hw
