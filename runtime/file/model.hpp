// Everything about a problem that search never changes.
#pragma once

#include "runtime/file/fans.hpp"
#include "runtime/file/link_schedule.hpp"
#include "runtime/file/network.hpp"
#include "runtime/file/views.hpp"

namespace becc::rt {

/// The static part of AC-BE, shared by all solvers of a problem.
struct AcBePlan {
  Fans fans;
  LinkSchedule links;
};

/// A loaded file with all that is derived from it. Immutable, so that threads can share it.
struct Model {
  explicit Model(Image file);

  [[nodiscard]] const Image& image() const { return network.image(); }

  Network network;
  AcBePlan plan;
  Views views;
  std::vector<uint32_t> variables_by_name;
  std::vector<uint32_t> symbols_by_name;
  /// Per original and auxiliary node: the declared variable that it stands for, or kNone.
  std::vector<uint32_t> declared_as;
  /// Per such node: whether search must fix it. Those are the originals, the cost, and all that primitives
  /// and clauses mention, with a bounds variable's lower bound standing for both.
  std::vector<uint8_t> decidable;
  /// Per such node: the source constraints on it.
  CompressedRows<uint32_t> constraints_on;
};

}  // namespace becc::rt
