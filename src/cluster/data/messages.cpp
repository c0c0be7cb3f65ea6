#include "cluster/data/messages.hpp"

#include <fmt/core.h>

#include "cluster/data/checks.hpp"

namespace hw {
namespace {

void expectProtocol(WireReader& in) {
    const auto version = in.get<std::uint32_t>();
    if (version == protocolVersion) return;
    throw MalformedMessage(fmt::format("it is in protocol version {}, not {}", version, protocolVersion));
}

}  // namespace

std::string Question::bytes() const {
    WireWriter out;
    out.putChoice(kind);
    out.put(id);
    out.put(index);
    out.put(grid);
    out.put(area);
    return out.bytes;
}

std::string DataRequest::encode() const {
    WireWriter out;
    out.put(protocolVersion);
    out.put(number);
    out.put(chunk);
    return out.bytes + question.bytes();
}

DataRequest DataRequest::decode(std::string_view bytes) {
    WireReader in(bytes);
    expectProtocol(in);
    DataRequest request;
    request.number = in.get<std::uint64_t>();
    request.chunk = in.get<std::uint32_t>();
    request.question = {in.getChoice(Question::Kind::Air), in.get<std::uint64_t>(), in.get<std::uint64_t>(),
                        in.get<SampleGrid>(), in.get<Box2>()};
    in.expectEnd();

    const SampleGrid& grid = request.question.grid;
    demand(std::min(grid.columns, grid.rows) >= 0 && std::max(grid.columns, grid.rows) <= Question::mostPointsAcross,
           "its grid has an impossible number of points");
    demand(isSpacing(grid.spacing) && isSound(grid.origin), "its grid lies nowhere");
    demand(isSound(request.question.area), "its area lies nowhere");
    return request;
}

std::uint64_t DataRequest::numberIn(std::string_view bytes) {
    if (bytes.size() < sizeof protocolVersion + sizeof number) return 0;
    return WireReader(bytes.substr(sizeof protocolVersion)).get<std::uint64_t>();
}

DataReply DataReply::refusal(std::string_view reason) {
    constexpr std::size_t longest = 4000;
    return {.status = Status::Refused, .bytes = std::string(reason.substr(0, longest))};
}

std::string DataReply::encode() const {
    WireWriter out;
    out.put(protocolVersion);
    out.put(number);
    out.putChoice(status);
    out.putChoice(lasting);
    out.put(wholeBytes);
    out.put(wholeHash);
    out.putText(bytes);
    return std::move(out.bytes);
}

DataReply DataReply::decode(std::string_view bytes) {
    WireReader in(bytes);
    expectProtocol(in);
    DataReply reply{in.get<std::uint64_t>(), in.getChoice(Status::Refused), in.getChoice(true),
                    in.get<std::uint64_t>(), in.get<std::uint64_t>(),       in.getText()};
    in.expectEnd();
    return reply;
}

}  // namespace hw
