// How many solutions have each value.
#pragma once

#include <map>
#include <memory>

#include "runtime/counting/sweep.hpp"

namespace becc::rt {

/// The counts that are not 0. They lie in one array, since a model may have tens of thousands of long ones.
struct CountTable {
  /// Each of these positions has that count.
  struct Run {
    int64_t low;
    int64_t high;
    size_t first_word;
    size_t words;
  };

  std::vector<size_t> starts;  // per node, in `runs`; and where the last ends
  std::vector<Run> runs;
  std::vector<uint64_t> words;
};

/// Lets the solutions flow from the root to the leaves. Each part under the root is swept with its own count,
/// which is short, and only the results are multiplied by the count of the other parts.
class ValueCounter {
 public:
  /// The sweep must have counted, and found a solution.
  std::shared_ptr<const CountTable> run(const Sweep& sweep);

 private:
  /// From this position on, each has a leaf's share more, or less.
  struct Step {
    int64_t position;
    uint32_t leaf;
    bool rises;
  };

  struct Recent {
    uint32_t part = kNone;
    Integer within_part;
    CountTable::Run run = {};
  };

  std::shared_ptr<CountTable> unused_table();
  void spread(const Sweep& sweep);
  void divide_among_choices(const Sweep& sweep, uint32_t choice);
  void list_steps(const Sweep& sweep, Node node);
  bool try_as_boolean(const Sweep& sweep, Node node);
  void add_runs(const Sweep& sweep, Node node);
  CountTable::Run stored(const Sweep& sweep, const Integer& within_part, uint32_t part);

  std::shared_ptr<CountTable> table_;
  std::shared_ptr<CountTable> older_table_;
  std::vector<Integer> flows_;  // per vertex: the solutions of its part that pass through it
  std::vector<Step> steps_;
  std::map<Integer, Integer> outside_;  // for the count of a part, that of all the others
  std::array<Recent, 4> recent_;
  size_t stored_count_ = 0;
  uint32_t outside_part_ = kNone;  // the last that was looked up there, and what was found
  const Integer* of_the_others_ = nullptr;
  Integer rest_;
  Integer share_;
  Integer scratch_;
};

}  // namespace becc::rt
