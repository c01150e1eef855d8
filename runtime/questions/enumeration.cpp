#include "runtime/questions/enumeration.hpp"

#include "runtime/questions/splitting.hpp"
#include "runtime/workers/worker.hpp"

namespace becc::rt {
namespace {

/// What the threads of an enumeration share.
struct PartList {
  const Decisions& assumptions;
  std::vector<Decisions> parts;
  const SolutionVisitor& visit;
  const Projection* projection;
  std::atomic<size_t> next = 0;
  std::atomic<size_t> exhausted = 0;
  std::mutex visiting = {};
  bool wants_more = true;
};

/// The worker that takes parts, and searches each to its end.
class Enumerator {
 public:
  Enumerator(Portfolio& portfolio, SearchThread& thread, PartList& list)
      : portfolio_(portfolio), thread_(thread), list_(list) {}

  Progress advance(uint64_t work) {
    Search& search = thread_.search();
    const uint64_t before = search.work();
    bool is_paused = false;
    const Search::Hooks hooks{.on_solution = [&] { return take_solution(search.domains()); },
                              .should_stop =
                                  [&] {
                                    return thread_.should_stop(portfolio_.size()) ||
                                           (is_paused = search.work() - before >= work);
                                  },
                              .projection = list_.projection};
    Search::End end = is_in_a_part_ ? search.resume(hooks) : Search::End::kExhausted;
    while (end == Search::End::kExhausted && take_part())
      end = search.run(joined(list_.assumptions, list_.parts[part_]), hooks);
    if (end != Search::End::kExhausted && !is_paused) portfolio_.stop().finish();
    progress_.work += search.work() - before;
    return {search.work() - before};
  }

  [[nodiscard]] const EnumerationProgress& progress() const { return progress_; }

 private:
  /// The last one is exhausted.
  bool take_part() {
    list_.exhausted += is_in_a_part_ ? 1 : 0;
    is_in_a_part_ = !progress_.only_waits && (part_ = list_.next++) < list_.parts.size();
    progress_.only_waits = !is_in_a_part_;
    return is_in_a_part_;
  }

  bool take_solution(const Domains& domains) {
    if (!list_.visit) return ++progress_.solutions > 0;
    const std::scoped_lock lock(list_.visiting);
    if (!std::exchange(list_.wants_more, false)) return false;  // it stays false if `visit` throws
    ++progress_.solutions;
    return list_.wants_more = list_.visit(domains);
  }

  Portfolio& portfolio_;
  SearchThread& thread_;
  PartList& list_;
  size_t part_ = 0;
  bool is_in_a_part_ = false;
  EnumerationProgress progress_;
};

}  // namespace

Enumeration enumerate_solutions(Portfolio& portfolio, const Decisions& assumptions,
                                const SolutionVisitor& visit, const Projection* projection,
                                std::span<const EnumerationCompanion> companions) {
  PartList list{assumptions,
                portfolio.size() == 1
                    ? std::vector<Decisions>(1)
                    : split_problem(portfolio, assumptions, params.parts_per_thread * portfolio.size(),
                                    Cut::kOnAnything, projection),
                visit, projection};
  std::atomic<uint64_t> solutions = 0;
  portfolio.on_all_threads([&](SearchThread& thread) {
    Enumerator enumerator(portfolio, thread, list);
    if (companions.empty() || thread.number() > 0) {
      enumerator.advance(UINT64_MAX);
    } else {
      std::vector<Worker> workers = {{{1}, [&](uint64_t work) { return enumerator.advance(work); }}};
      for (const EnumerationCompanion& each : companions)
        workers.push_back(
            {each.share, [&](uint64_t work) { return each.advance(work, enumerator.progress()); }});
      interleave(workers, Scheduler(params.count_slice, 0),
                 [&] { return list.exhausted < list.parts.size() && !portfolio.stop().is_finished(); });
    }
    solutions += enumerator.progress().solutions;
  });
  return {solutions, list.exhausted == list.parts.size()};
}

}  // namespace becc::rt
