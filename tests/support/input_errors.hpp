#pragma once

#include <string>

#include "core/error.hpp"

namespace hw::test {

/// The message of the InputError that `act` throws; "no error" if it throws none.
template <class Act>
std::string inputErrorOf(const Act& act) {
    try {
        act();
    } catch (const InputError& error) {
        return error.what();
    }
    return "no error";
}

}  // namespace hw::test
