#pragma once

#include <string_view>

#include "vessels/logbook.hpp"

namespace hw {

/// Reads NMEA 0183 a line at a time: the receiver's own position, and AIS.
class NmeaReader {
public:
    static constexpr std::string_view ownShip = "Own ship";

    explicit NmeaReader(Logbook& log) : log_(log) {}

    /// `arrived` is for a live feed, and takes the place of any time in the sentences.
    void take(std::string_view line, std::optional<double> arrived = {});
    /// Gives a time to the fixes that came before the log's first.
    void finish();

    /// Whether several lines of the text are sentences.
    static bool recognises(std::string_view head);

private:
    using Fields = std::vector<std::string_view>;

    void readPrefix(std::string_view prefix);
    void takeOwn(const Fields& fields);
    void takeAis(const Fields& fields);
    void setClock(std::string_view timeOfDay, std::optional<double> day);
    void add(const std::string& id, Fix fix, int second);

    Logbook& log_;
    std::optional<double> clock_;
    double firstHeard_ = INFINITY;
    bool hasDate_ = false;
    bool hasLineTime_ = false;  ///< the line has a time of its own, before the sentence or from its arrival
    bool isLive_ = false;
    bool hasOwnClock_ = false;  ///< base stations are then ignored, as some are wrong
    double heading_ = NAN;
    std::map<std::string, std::pair<std::size_t, std::string>> pieces_;  ///< the count so far, and the payload
    struct Early {
        std::string id;
        Fix fix;
        int second;
    };
    std::vector<Early> early_;
};

}  // namespace hw
