// A node's matrices, packed so that one union revises many arcs.
#pragma once

#include <map>

#include "runtime/file/network.hpp"

namespace becc::rt {

/// A node's matrices towards its one-word neighbours, packed side by side: row `v` holds the supports of
/// value `v` in all of them. One union over the node's values then revises them all.
struct Fan {
  struct Target {
    Node node;
    uint32_t edge;
    uint32_t word;  // where its values lie in a row
    uint32_t shift;
  };

  const Word* rows = nullptr;
  uint32_t width = 0;       // words in a row
  uint32_t wake_size = 0;   // the largest of the arcs'
  uint32_t max_values = 0;  // with more values than this, seeking supports arc by arc is cheaper
  /// For a factor of a few values that has no arc but these: the union for each possible domain.
  const Word* unions = nullptr;
  std::span<const Target> targets;
  std::span<const Arc> replaced_arcs;
  std::span<const Arc> other_arcs;
};

/// The arcs out of each node, with a fan where one pays and memory allows. Arcs between two factors are left
/// to the `LinkSchedule`.
class Fans {
 public:
  enum class Reach { kAll, kBetweenVariables };

  Fans(const Network& network, Reach reach);

  const Fan& operator[](Node node) const { return fans_[node]; }
  [[nodiscard]] uint32_t widest() const { return widest_; }

 private:
  void tabulate_tiny_factors(const Network& network);

  std::vector<Fan> fans_;
  std::vector<Arc> arcs_;
  std::vector<Fan::Target> targets_;
  AlignedWords rows_;
  std::map<const Word*, std::vector<Word>> unions_;  // by rows
  uint32_t widest_ = 0;
};

}  // namespace becc::rt
