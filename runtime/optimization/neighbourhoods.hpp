// The parts of a solution that large neighbourhood search sets free.
#pragma once

#include <array>
#include <random>

#include "becc/becc.hpp"
#include "runtime/file/model.hpp"
#include "runtime/optimization/incumbent.hpp"
#include "runtime/parameters/parameters.hpp"

namespace becc::rt {

/// Each kind of neighbourhood adapts its size, so that about half are searched to the end. Those that
/// improve most for their work are chosen most.
class Neighbourhoods {
 public:
  enum class Outcome { kImproved, kExhausted, kUnfinished };

  /// The options' plan must outlive it.
  Neighbourhoods(const Model& model, Node objective_node, const SolverOptions& options);

  /// Decisions that keep the rest as it is in `best`. Search passes over any that it cannot make.
  Decisions next(const NodeValues& best);
  /// That some variable which the last one frees leaves its value.
  std::optional<Decision> some_change(const NodeValues& best);
  /// Of the last one.
  void record(Outcome outcome, uint64_t work);

 private:
  /// What is freed.
  enum class Choice { kRandom, kSegment, kConnected, kCloseInValue, kAlongTheRoute, kPlanned };
  /// What the other bounds variables keep. In a schedule, tasks must be able to move up into the room that is
  /// won.
  enum class Hold { kValue, kPrecedencesOnly, kNoLater };

  struct Kind {
    Choice choice;
    Hold hold;
    size_t group = 0;
    const RandomNeighbourhood* planned = nullptr;
    double share = params.lns_first_size;  // of the variables
    double trials = 0;
    double wins = 1;
    double work = 1;
  };

  size_t below(size_t bound) { return random_() % bound; }
  [[nodiscard]] const std::vector<Node>& variables() const { return groups_[kinds_[current_].group]; }
  void add_kinds(std::vector<Node> group, std::initializer_list<Choice> choices);
  [[nodiscard]] std::vector<Node> route_in(const NodeValues& best) const;
  void choose_kind();
  void free_some(size_t count, const NodeValues& best);
  void free_as_planned(const RandomNeighbourhood& planned);
  void free_connected(size_t count);
  [[nodiscard]] Value value_of(Node variable, const NodeValues& best) const;
  void append_precedences(const NodeValues& best, Decisions& kept) const;

  const Model& model_;
  std::mt19937_64 random_;
  /// A kind frees or holds the variables of one group, and leaves all others to follow from them. The first
  /// group has all declared variables, in order.
  std::vector<std::vector<Node>> groups_;
  std::span<const ViewId> successors_;  // of the largest circuit
  std::vector<Kind> kinds_;
  size_t current_ = 0;
  std::vector<bool> freed_;
};

}  // namespace becc::rt
