// A branching strategy: a variable order with a value order.
#pragma once

namespace becc::rt {

struct BranchingStrategy {
  enum class Variables {
    kAdaptive,       // as on tables
    kActive,         // activity alone, however multiword the domain
    kDeclaration,    // the order of the source, which its author often meant
    kEarliest,       // the least lower bound, as a schedule is built
    kWeightedDegree  // of the declared variables
  };
  enum class Values { kSaved, kSmallest, kLargest, kRandom };

  Variables variables = Variables::kAdaptive;
  Values values = Values::kSaved;
  bool follows_the_plan = false;
  bool is_focused = false;  // it also restarts whenever the LBD rises
};

}  // namespace becc::rt
