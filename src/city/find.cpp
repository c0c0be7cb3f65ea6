#include <cctype>
#include <tuple>

#include "city/store.hpp"
#include "geo/attributes.hpp"

namespace hw {
namespace {

constexpr std::array<std::pair<std::string_view, std::string_view>, 27> shortForms{{
    {"street", "st"},      {"saint", "st"},    {"avenue", "ave"},   {"av", "ave"},        {"road", "rd"},
    {"boulevard", "blvd"}, {"drive", "dr"},    {"place", "pl"},     {"lane", "ln"},       {"square", "sq"},
    {"court", "ct"},       {"terrace", "ter"}, {"parkway", "pkwy"}, {"highway", "hwy"},   {"north", "n"},
    {"south", "s"},        {"east", "e"},      {"west", "w"},       {"centre", "center"}, {"first", "1"},
    {"second", "2"},       {"third", "3"},     {"fourth", "4"},     {"fifth", "5"},       {"sixth", "6"},
    {"seventh", "7"},      {"eighth", "8"},
}};

bool isDigit(char c) {
    return c >= '0' && c <= '9';
}

/// Lower case with single spaces for punctuation, and Latin-1 letters without their accents.
void fold(std::string_view text, std::string& folded) {
    constexpr std::string_view plainLatin = "aaaaaaaceeeeiiiidnoooooxouuuuyts";
    folded.clear();
    for (std::size_t i = 0; i < text.size(); ++i) {
        const auto c = static_cast<unsigned char>(text[i]);
        if (c == 0xC3 && i + 1 < text.size()) {
            folded += plainLatin[static_cast<unsigned char>(text[++i]) % plainLatin.size()];
        } else if (text.substr(i).starts_with("\u2019")) {
            i += 2;
        } else if (c >= 0x80 || std::isalnum(c) != 0) {
            folded += c < 0x80 ? static_cast<char>(std::tolower(c)) : text[i];
        } else if (c != '\'' && !folded.empty() && folded.back() != ' ') {
            folded += ' ';
        }
    }
}

void splitWords(std::string_view folded, std::vector<std::string_view>& words) {
    words.clear();
    while (!folded.empty()) {
        words.push_back(folded.substr(0, folded.find(' ')));
        folded.remove_prefix(std::min(words.back().size() + 1, folded.size()));
    }
}

/// The form that the ways of writing a word share: "st" for "street", and "10" for "10th".
std::string_view shortForm(std::string_view word) {
    if (word.size() > 2 && isDigit(word[word.size() - 3])) {
        const std::string_view ending = word.substr(word.size() - 2);
        if (ending == "st" || ending == "nd" || ending == "rd" || ending == "th") word.remove_suffix(2);
    }
    if (isDigit(word[0])) return word;
    const auto* found = std::ranges::find(shortForms, word, [](const auto& pair) { return pair.first; });
    return found == shortForms.end() ? word : found->second;
}

class Query {
public:
    explicit Query(std::string_view text) {
        fold(text, text_);
        splitWords(text_, wanted_);
        for (const std::string_view word : wanted_) wantedShort_.push_back(shortForm(word));
    }
    Query(const Query&) = delete;
    Query& operator=(const Query&) = delete;

    /// How far `text` is from the query, where 0 is the same; nothing unless it has every word, or its beginning.
    std::optional<int> distanceTo(std::string_view text) {
        if (wanted_.empty()) return std::nullopt;
        fold(text, folded_);
        splitWords(folded_, words_);
        int distance = 0;
        for (std::size_t i = 0; i < wanted_.size(); ++i) {
            auto word = std::ranges::find(words_, wantedShort_[i], shortForm);
            if (word == words_.end()) {
                word = std::ranges::find_if(words_, [&](std::string_view w) { return w.starts_with(wanted_[i]); });
                distance += 100;
            }
            if (word == words_.end()) return std::nullopt;
            if (word != words_.begin()) ++distance;
            words_.erase(word);
        }
        return distance + 2 * static_cast<int>(words_.size());
    }

private:
    std::string text_, folded_;
    std::vector<std::string_view> wanted_, wantedShort_, words_;
};

}  // namespace

std::vector<std::uint32_t> Buildings::find(std::string_view text, std::size_t most) const {
    Query query(text);
    std::vector<std::tuple<int, float, std::uint32_t>> matches;
    for (std::uint32_t i = 0; i < count(); ++i) {
        const StoredBuilding& building = store_->buildings[i];
        std::string_view packed = store_->textOf(building);
        std::optional<int> best;
        for (Attribute attribute; attribute.unpack(packed) && attribute.key >= idKey;) {
            if (attribute.key == idKey) continue;
            const std::optional<int> distance = query.distanceTo(attribute.text);
            if (distance && (!best || *distance < *best)) best = distance;
        }
        if (best) matches.emplace_back(*best, -building.prominence(), i);
    }
    std::vector<std::uint32_t> found(std::min(most, matches.size()));
    std::ranges::partial_sort(matches, matches.begin() + std::ssize(found));
    for (std::size_t i = 0; i < found.size(); ++i) found[i] = std::get<2>(matches[i]);
    return found;
}

}  // namespace hw
