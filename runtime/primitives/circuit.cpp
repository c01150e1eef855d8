// Circuit: the successors form at most one circuit, which an item avoids by being its own successor. That
// they all differ is another primitive's job. With a witness w that must be in the circuit:
//
//     a fixed path from s to t that lacks w                  =>  next[t] != s   (subtour elimination)
//     no arc leaves a set S, and it parts an item i from w   =>  next[i] = i    (reachability)
//
// The set and the witness are the explanation (Francis and Stuckey, Constraints 2014).
#include <algorithm>

#include "runtime/primitives/kinds.hpp"

namespace becc::rt {
namespace {

class Successors : public Primitive {
 public:
  /// The lazy reason has the witness, the set, and a member whose arcs do not matter.
  void explain(Explanation& why) const final {
    const uint32_t witness = why.reason.code;
    if (loops_[witness] != kNone) why.add_gone(node(witness), loops_[witness]);
    std::vector<bool> inside(size());
    for (const uint32_t member : why.list(why.reason.first)) inside[member] = true;
    for (const uint32_t member : why.list(why.reason.first)) {
      if (member != why.reason.second)
        why.add_gone_if(node(member), [&](uint32_t index) { return !inside[head(member, index)]; });
    }
  }

 protected:
  explicit Successors(const Arguments& arguments) {
    for (const ViewId view : arguments.operands) {
      loops_.push_back(arguments.views[view].map->index_of(size()));
      items_.push_back(&arguments.views[view]);
    }
  }

  [[nodiscard]] uint32_t size() const { return static_cast<uint32_t>(items_.size()); }
  [[nodiscard]] Node node(uint32_t item) const { return items_[item]->node; }
  [[nodiscard]] uint32_t head(uint32_t item, uint32_t index) const {
    return static_cast<uint32_t>(items_[item]->map->values[index]);
  }
  [[nodiscard]] uint32_t index_of(uint32_t item, uint32_t head) const {
    return items_[item]->map->index_of(head);
  }
  [[nodiscard]] bool is_mandatory(const Domains& domains, uint32_t item) const {
    return loops_[item] == kNone || !domains.contains(node(item), loops_[item]);
  }

  /// Keeps out of the circuit every item for which `is_cut_off` holds, given that the set is closed.
  template <class Predicate>
  bool leave_out(PropagationContext& context, std::span<const uint32_t> closed, uint32_t witness,
                 const Predicate& is_cut_off) const {
    const LazyReason reason{witness, context.remember(closed), -1};
    for (uint32_t item = 0; item < size(); ++item) {
      if (is_cut_off(item) && !context.assign(node(item), loops_[item], reason)) return false;
    }
    return true;
  }

 private:
  std::vector<const ViewDefinition*> items_;
  std::vector<uint32_t> loops_;  // per item: the index of its own number, or kNone
};

/// A path of fixed arcs may not close while a mandatory node lies outside it.
class Circuit final : public Successors {
 public:
  explicit Circuit(const Arguments& arguments) : Successors(arguments) {
    for (uint32_t item = 0; item < size(); ++item) arguments.queue.wake_on_fixed(node(item));
    arguments.queue.set_priority(Priority::kMedium);
  }

  bool propagate(PropagationContext& context) override {
    context.charge(2 * size());
    const Domains& domains = context.domains();
    next_.assign(size(), kNone);
    path_of_.assign(size(), kNone);
    entered_.assign(size(), 0);
    for (uint32_t item = 0; item < size(); ++item) {
      if (domains.size(node(item)) > 1 || !is_mandatory(domains, item)) continue;
      entered_[next_[item] = head(item, domains.first_value(node(item)))] = 1;
    }
    // Open paths first; whatever fixed arcs remain then form cycles.
    for (const bool cycles : {false, true}) {
      for (uint32_t start = 0; start < size(); ++start) {
        if (next_[start] != kNone && path_of_[start] == kNone && (cycles || entered_[start] == 0) &&
            !follow(context, start))
          return false;
      }
    }
    return true;
  }

 private:
  bool follow(PropagationContext& context, uint32_t start) {
    context.charge(size() / 4);
    path_.clear();
    uint32_t item = start;
    for (; item != kNone && path_of_[item] == kNone; item = next_[item]) {
      path_of_[item] = start;
      path_.push_back(item);
    }
    const auto is_outside = [&](uint32_t each) { return path_of_[each] != start; };
    if (item != kNone) return is_outside(item) || leave_out(context, path_, start, is_outside);
    const uint32_t end = path_.back();
    const uint32_t closing = index_of(end, start);
    if (closing == kNone || !context.domains().contains(node(end), closing)) return true;
    for (uint32_t witness = 0; witness < size(); ++witness) {
      if (is_outside(witness) && is_mandatory(context.domains(), witness))
        return context.remove(node(end), closing, {witness, context.remember(path_), end});
    }
    return true;
  }

  std::vector<uint32_t> next_;
  std::vector<uint32_t> path_of_;
  std::vector<uint8_t> entered_;
  std::vector<uint32_t> path_;
};

/// The circuit holds only nodes that a mandatory one reaches, and that reach it.
class Reachability final : public Successors {
 public:
  explicit Reachability(const Arguments& arguments) : Successors(arguments) {
    for (uint32_t item = 0; item < size(); ++item) arguments.queue.wake_on_values(node(item));
    arguments.queue.set_priority(Priority::kRedundant);
  }

  bool propagate(PropagationContext& context) override {
    const Domains& domains = context.domains();
    uint32_t root = 0;
    while (root < size() && !is_mandatory(domains, root)) ++root;
    if (root == size()) return true;
    for (uint32_t item = 0; item < size(); ++item) context.charge(2 * (domains.size(node(item)) + 1));
    const auto is_unreached = [&](uint32_t item) { return reached_[item] == 0; };

    explore(root, [&](uint32_t item, const auto& visit) {
      domains.for_each_value(node(item), [&](uint32_t index) { visit(head(item, index)); });
    });
    if (found_.size() < size() && !leave_out(context, found_, root, is_unreached)) return false;

    const CompressedRows<uint32_t> tails(size(), [&](const auto& add) {
      for (uint32_t item = 0; item < size(); ++item)
        domains.for_each_value(node(item), [&](uint32_t index) { add(head(item, index), item); });
    });
    explore(root, [&](uint32_t item, const auto& visit) { std::ranges::for_each(tails[item], visit); });
    found_.clear();
    for (uint32_t item = 0; item < size(); ++item) {
      if (is_unreached(item)) found_.push_back(item);
    }
    return found_.empty() || leave_out(context, found_, root, is_unreached);
  }

 private:
  template <class ForEachNeighbour>
  void explore(uint32_t root, const ForEachNeighbour& for_each_neighbour) {
    reached_.assign(size(), 0);
    found_.clear();
    const auto visit = [&](uint32_t item) {
      if (std::exchange(reached_[item], 1) == 0) found_.push_back(item);
    };
    visit(root);
    for (size_t next = 0; next < found_.size() && found_.size() < size(); ++next)
      for_each_neighbour(found_[next], visit);
  }

  std::vector<uint8_t> reached_;
  std::vector<uint32_t> found_;
};

}  // namespace

MadePrimitive make_circuit(const Arguments& arguments) { return std::make_unique<Circuit>(arguments); }
MadePrimitive make_reachability(const Arguments& arguments) {
  return std::make_unique<Reachability>(arguments);
}

}  // namespace becc::rt
