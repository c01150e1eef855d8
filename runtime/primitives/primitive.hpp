// The interface of a constraint that the runtime propagates itself.
#pragma once

#include <span>
#include <utility>

#include "runtime/state/bounds.hpp"

namespace becc::rt {

class Agenda;
class Context;

/// What a primitive keeps with a change, so that it can explain it later.
struct Note {
  uint32_t rule = 0;
  int64_t first = 0;
  int64_t second = 0;
};

/// A change that conflict analysis asks about, and the causes given for it. All bounds and domains read here
/// are those that the primitive saw.
class Explanation {
 public:
  Explanation(const Bounds& bounds, const Domains& domains, std::span<const uint32_t> lists, uint32_t moment,
              std::vector<ValueBits>& causes)
      : bounds_(bounds), domains_(domains), lists_(lists), moment_(moment), causes_(causes) {}

  Note note;
  /// If a bound was raised: the least that analysis needs of it, which may be less than was set.
  Atom needed{kNone, 0};
  /// Otherwise, the removed values that it needs.
  std::span<const Removal> removals;

  [[nodiscard]] int64_t lower(Operand operand) const { return bounds_.lower_before(operand, moment_); }
  [[nodiscard]] int64_t upper(Operand operand) const { return -lower(negated(operand)); }
  [[nodiscard]] int64_t lower_at_root(Operand operand) const { return bounds_.lower_at_root(operand); }
  [[nodiscard]] Word word(Node node, uint32_t index) const {
    return domains_.word_before(node, index, moment_);
  }
  [[nodiscard]] bool contains(Node node, uint32_t value) const {
    return (word(node, value / kWordBits) & bit(value)) != 0;
  }
  /// A list that `Context::remember` kept.
  [[nodiscard]] std::span<const uint32_t> list(int64_t handle) const {
    return lists_.subspan(static_cast<size_t>(handle) + 1, lists_[static_cast<size_t>(handle)]);
  }
  template <class Visit>
  void for_each_removed(const Visit& visit) const {
    for (const Removal& removal : removals) for_each_bit(removal.values, removal.index * kWordBits, visit);
  }

  void add(Atom atom) {
    if (atom.bound > lower_at_root(atom.operand)) bounds_.append_excluded(atom, causes_);
  }
  void add_at_least(Operand operand, int64_t bound) { add({operand, bound}); }
  void add_at_most(Operand operand, int64_t bound) { add({negated(operand), -bound}); }
  void add_lower(Operand operand) { add({operand, lower(operand)}); }
  void add_bounds(Operand operand) {
    add_lower(operand);
    add_lower(negated(operand));
  }
  void add_gone(const ValueBits& values) {
    if (values.values != 0) causes_.push_back(values);
  }
  void add_gone(Node node, uint32_t value) { add_gone({node, value / kWordBits, bit(value)}); }
  /// The node had no other value.
  void add_fixed(Node node, uint32_t value) {
    for (uint32_t index = 0; index * kWordBits < domains_.full_size(node); ++index)
      add_gone({node, index,
                full_word(domains_.full_size(node), index) & ~(index == value / kWordBits ? bit(value) : 0)});
  }
  /// All the values for which `is_gone(index)` holds.
  template <class Predicate>
  void add_gone_if(Node node, const Predicate& is_gone) {
    for (uint32_t index = 0; index * kWordBits < domains_.full_size(node); ++index) {
      Word gone = 0;
      for_each_bit(full_word(domains_.full_size(node), index), index * kWordBits,
                   [&](uint32_t value) { gone |= is_gone(value) ? bit(value) : 0; });
      add_gone({node, index, gone});
    }
  }

 private:
  const Bounds& bounds_;
  const Domains& domains_;
  std::span<const uint32_t> lists_;
  uint32_t moment_;
  std::vector<ValueBits>& causes_;
};

/// What a primitive is built from. Its constructor tells the agenda what should wake it.
struct Arguments {
  std::span<const Operand> operands;
  std::span<const int64_t> parameters;
  Atom condition;
  const Views& views;
  Agenda& agenda;
};

/// It is woken by its own changes too, so one run need not reach a fixpoint. Once all its operands are fixed
/// it must fail unless it holds, except if it is redundant.
class Primitive {
 public:
  Primitive() = default;
  Primitive(const Primitive&) = delete;
  Primitive& operator=(const Primitive&) = delete;
  virtual ~Primitive() = default;

  /// False on a wipe-out.
  virtual bool propagate(Context& context) = 0;
  virtual void explain(Explanation& why) const = 0;
};

}  // namespace becc::rt
