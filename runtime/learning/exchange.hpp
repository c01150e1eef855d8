// Clause sharing between threads.
#pragma once

#include <deque>
#include <mutex>

#include "runtime/learning/clause_database.hpp"
#include "runtime/parameters/parameters.hpp"

namespace becc::rt {

/// Short clauses on their way between threads. All who use one exchange must have the same root
/// constraints, so an optimisation, whose clauses rest on its bound, has its own.
class ClauseExchange {
 public:
  struct Entry {
    std::vector<Literal> literals;
    uint32_t lbd;
    const void* author;
  };

  void offer(std::span<const Literal> literals, uint32_t lbd, const void* author) {
    const bool is_glue = lbd != ClauseDatabase::kNogood && lbd <= params.sharing_max_lbd;
    if (literals.size() > (is_glue ? params.sharing_max_glue_literals : params.sharing_max_literals)) return;
    const std::scoped_lock lock(mutex_);
    entries_.push_back({{literals.begin(), literals.end()}, lbd, author});
    if (entries_.size() <= params.sharing_max_clauses) return;
    entries_.pop_front();
    ++dropped_;
  }

  /// The others' clauses from `position` on, which then moves past them.
  std::vector<Entry> collect(size_t& position, const void* reader) {
    const std::scoped_lock lock(mutex_);
    std::vector<Entry> news;
    for (position = std::max(position, dropped_); position < dropped_ + entries_.size(); ++position) {
      if (const Entry& entry = entries_[position - dropped_]; entry.author != reader) news.push_back(entry);
    }
    return news;
  }

 private:
  std::mutex mutex_;
  std::deque<Entry> entries_;
  size_t dropped_ = 0;
};

}  // namespace becc::rt
