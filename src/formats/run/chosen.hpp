#pragma once

#include "formats/run/raw_run.hpp"

namespace hw {

/// A variable with its records in order of time.
class Series {
public:
    Series(Variable variable, std::size_t count, Reporter& reporter);

    const Variable& variable() const { return variable_; }
    /// Empty if it does not change.
    const std::vector<double>& times() const { return times_; }
    bool has(double time) const;
    bool covers(double time) const;
    /// Its last record up to that time, or else its first. Marks for "no value" become NaN.
    std::vector<float> at(double time) const;
    /// Linear between its records.
    std::vector<float> between(double time) const;

private:
    std::size_t stepAt(double time) const;

    Variable variable_;
    std::size_t count_;
    std::vector<std::size_t> records_;
    std::vector<double> times_;
};

/// The variables that make a run's water.
struct ChosenVariables {
    /// By their roles, or by the names that the user gave. Throws InputError.
    ChosenVariables(const RawRun& run, const ReadContext& context);

    /// It sets the steps.
    const Series& water() const {
        return level ? *level : depth.value();  // NOLINT(bugprone-unchecked-optional-access)
    }

    std::optional<Series> level, depth, bed, flag;
    std::optional<Series>
        dryCells;  ///< if the nodes have flags too; SCHISM says to believe a node only beside a wet cell
    std::optional<Series> first, second;  ///< of U and V, FlowX and FlowY, or Speed and Direction
    std::optional<Series> peakLevel, peakDepth;
    bool isMaximum = false;
};

}  // namespace hw
