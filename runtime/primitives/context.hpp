// All that a running primitive can see and do.
#pragma once

#include <memory>
#include <vector>

#include "runtime/primitives/agenda.hpp"
#include "runtime/primitives/primitive.hpp"
#include "runtime/state/work_meter.hpp"

namespace becc::rt {

/// Every change returns false on a wipe-out, and is otherwise seen in the bounds at once. It may throw
/// `Stopped`, and the primitive then runs again from its start.
class Context {
 public:
  /// What stands behind an event that a primitive made.
  struct Inference {
    Note note;
    Operand raised;   // or kNone
    uint32_t moment;  // the event before which its causes are read
    const Primitive* author;
  };

  Context(Domains& domains, const Bounds& bounds, Agenda& agenda, WorkMeter& meter)
      : domains_(domains),
        bounds_(bounds),
        agenda_(agenda),
        meter_(meter),
        scratch_(domains.largest_size()) {}

  [[nodiscard]] const Domains& domains() const { return domains_; }
  [[nodiscard]] const Bounds& bounds() const { return bounds_; }
  [[nodiscard]] int64_t lower(Operand operand) const { return bounds_.lower(operand); }
  [[nodiscard]] int64_t upper(Operand operand) const { return bounds_.upper(operand); }
  [[nodiscard]] bool is_fixed(Operand operand) const { return lower(operand) == upper(operand); }
  [[nodiscard]] bool holds(Atom atom) const { return lower(atom.operand) >= atom.bound; }

  /// May leave a range as it is, if propagation has long been creeping over it in small steps. Search then
  /// splits the range instead, so that no propagation runs without end.
  bool raise(Operand operand, int64_t bound, const Note& note) {
    return bound <= lower(operand) || tighten({operand, bound}, note);
  }
  bool cap(Operand operand, int64_t bound, const Note& note) { return raise(negated(operand), -bound, note); }
  bool impose(Atom atom, const Note& note) { return raise(atom.operand, atom.bound, note); }
  bool fail(const Note& note) { return raise(kZero, 1, note); }
  bool remove(Node node, uint32_t value, const Note& note) {
    return !domains_.contains(node, value) || record(domains_.remove(node, value, reason_), kNone, note);
  }
  bool assign(Node node, uint32_t value, const Note& note) {
    return record(domains_.keep_between(node, value, value + 1, reason_), kNone, note);
  }
  /// Removes the values that were put into `doomed`.
  bool drop_doomed(Node node, const Note& note) {
    return record(domains_.drop(node, scratch_, reason_), kNone, note);
  }
  [[nodiscard]] ScratchSet& doomed() { return scratch_; }

  /// For a loop that makes a run worse than linear in the operands. `doomed` must be empty.
  void charge(uint64_t work) { meter_.charge(work); }

  /// For a primitive that works from a copy of the state: the rest of this run is explained as of now.
  void freeze_moment() { moment_ = domains_.event_count(); }
  /// Keeps a list for explanations until search backtracks, and returns a handle for a note.
  int64_t remember(std::span<const uint32_t> list);

  [[nodiscard]] const Agenda::Slack& slack() const { return agenda_.slack(running_); }
  void lower_reach(int64_t reach) { agenda_.lower_reach(running_, reach); }
  /// Calls `visit(notice)` for each, those that arise meanwhile too, until it returns false.
  template <class Visit>
  bool read_notices(const Visit& visit) {
    std::vector<Agenda::Notice>& notices = agenda_.notices(running_);
    bool consistent = true;
    for (size_t next = 0; consistent && next < notices.size(); ++next)
      consistent = visit(Agenda::Notice(notices[next]));
    notices.clear();
    return consistent;
  }

  /// Null unless a primitive made the event.
  [[nodiscard]] const Inference* inference(uint32_t event) const {
    return is_by_primitive(domains_.event(event).reason) ? &inferences_[event] : nullptr;
  }
  [[nodiscard]] std::span<const uint32_t> lists() const { return lists_; }
  bool run(Primitive& primitive, uint32_t number);
  void backtracked();

 private:
  bool tighten(Atom atom, const Note& note);
  bool exclude_below(const OperandSource& source, Atom atom);
  [[nodiscard]] bool creeps(Atom atom) const;
  bool record(bool consistent, Operand raised, const Note& note);

  Domains& domains_;
  const Bounds& bounds_;
  Agenda& agenda_;
  WorkMeter& meter_;
  ScratchSet scratch_;
  Trail<Inference> inferences_;                           // per event
  std::vector<uint32_t> lists_;                           // each after its length
  std::vector<std::pair<uint32_t, size_t>> list_starts_;  // with the number of events at that time

  const Primitive* author_ = nullptr;
  uint32_t running_ = 0;
  Reason reason_ = 0;
  uint32_t moment_ = kNone;
  uint32_t recorded_ = 0;  // events that are accounted for
};

}  // namespace becc::rt
