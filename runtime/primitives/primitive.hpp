// The interface of a propagator for lazy clause generation (Ohrimenko, Stuckey and Codish, Constraints 2009).
#pragma once

#include <span>
#include <utility>

#include "runtime/state/bounds.hpp"

namespace becc::rt {

class PropagationQueue;
class PropagationContext;

/// What a primitive keeps with a change, so that it can build the explanation if conflict analysis asks. The
/// fields mean what that primitive likes.
struct LazyReason {
  uint32_t code = 0;
  int64_t first = 0;
  int64_t second = 0;
};

/// A change that conflict analysis asks about, and the causes given for it. All bounds and domains read here
/// are those that the primitive saw.
class Explanation {
 public:
  Explanation(const Bounds& bounds, const Domains& domains, std::span<const uint32_t> lists,
              uint32_t trail_position, std::vector<ValueBits>& causes)
      : bounds_(bounds), domains_(domains), lists_(lists), trail_position_(trail_position), causes_(causes) {}

  LazyReason reason;
  /// If a bound was raised: the least that analysis needs of it, which may be less than was set.
  BoundLiteral needed{kNone, 0};
  /// Otherwise, the removed values that it needs.
  std::span<const Removal> removals;

  [[nodiscard]] int64_t lower(ViewId view) const {
    ++reads_;
    return bounds_.lower_before(view, trail_position_);
  }
  [[nodiscard]] int64_t upper(ViewId view) const { return -lower(negated(view)); }
  [[nodiscard]] int64_t lower_at_root(ViewId view) const { return bounds_.lower_at_root(view); }
  /// At least `lower`, and much quicker to read.
  [[nodiscard]] int64_t lower_now(ViewId view) const { return bounds_.lower(view); }
  [[nodiscard]] Word word(Node node, uint32_t index) const {
    ++reads_;
    return domains_.word_before(node, index, trail_position_);
  }
  [[nodiscard]] bool contains(Node node, uint32_t value) const {
    return (word(node, value / kWordBits) & bit(value)) != 0;
  }
  /// A list that `PropagationContext::remember` kept.
  [[nodiscard]] std::span<const uint32_t> list(int64_t handle) const {
    return lists_.subspan(static_cast<size_t>(handle) + 1, lists_[static_cast<size_t>(handle)]);
  }
  template <class Visit>
  void for_each_removed(const Visit& visit) const {
    for (const Removal& removal : removals) for_each_bit(removal.values, removal.index * kWordBits, visit);
  }

  [[nodiscard]] uint64_t reads() const { return reads_; }

  void add(BoundLiteral literal) {
    ++reads_;
    if (literal.bound > lower_at_root(literal.view)) bounds_.append_excluded(literal, causes_);
  }
  void add_at_least(ViewId view, int64_t bound) { add({view, bound}); }
  void add_at_most(ViewId view, int64_t bound) { add({negated(view), -bound}); }
  void add_lower(ViewId view) { add({view, lower(view)}); }
  void add_bounds(ViewId view) {
    add_lower(view);
    add_lower(negated(view));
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
    reads_ += domains_.full_size(node);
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
  uint32_t trail_position_;
  std::vector<ValueBits>& causes_;
  mutable uint64_t reads_ = 0;
};

/// How a bound was raised, in a form that holds however far the drivers move on: under the conditions, the
/// view is at least the least of `driver + offset`. Without drivers there is no such form.
struct Push {
  struct Driver {
    ViewId view;
    Int128 offset;
  };

  const Bounds& bounds;
  const Domains& domains;
  ViewId view = kNone;
  std::vector<Driver> drivers = {};
  /// These hold now. A primitive only appends to them.
  std::vector<BoundLiteral> conditions = {};
  std::vector<ValueBits> gone = {};
};

/// What a primitive is built from. Its constructor tells the propagation queue what should wake it.
struct Arguments {
  std::span<const ViewId> operands;
  std::span<const int64_t> parameters;
  BoundLiteral condition;
  const Views& views;
  PropagationQueue& queue;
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
  virtual bool propagate(PropagationContext& context) = 0;
  virtual void explain(Explanation& why) const = 0;
  /// For a bound that it has raised for that reason, so that a cycle of such pushes can be cut short.
  virtual void describe_push(const LazyReason& /*reason*/, Push& /*push*/) const {}
  /// The other primitives on which that explanation rests.
  [[nodiscard]] virtual std::span<const uint32_t> other_premises(const Explanation& /*why*/) const {
    return {};
  }
};

/// A propagator that is no constraint of the file. Nothing wakes it: it gets a turn whenever all others are
/// at rest.
class LastResort {
 public:
  /// What is to run now, if anything.
  virtual Primitive* prepare() = 0;

 protected:
  ~LastResort() = default;
};

}  // namespace becc::rt
