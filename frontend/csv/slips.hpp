// What variant tables say, but probably do not mean.
#pragma once

#include <unordered_map>

#include "frontend/instance/instance.hpp"

namespace becc {

/// Doubts the instance's tables and the values that it has mentions of, wherever the cells came from. A slip
/// makes a new value or variable, which joins nothing and forbids nothing.
void doubt_slips(Instance& instance);

/// Finds the symbols of one variable that differ only in case, in blanks, or in how they write a number.
class TwinFinder {
 public:
  TwinFinder(Instance& instance, VarId variable) : instance_(instance), variable_(variable) {}

  /// Doubts the value if an earlier one is its twin, and returns whether it did.
  bool doubts(const std::string& text, uint32_t line);

 private:
  Instance& instance_;
  VarId variable_;
  std::unordered_map<std::string, std::string> by_outline_;
};

}  // namespace becc
